using System.Text.Json;
using System.Text.Json.Serialization;

/// <summary>A value, and the type and options under which it is read and written.</summary>
record Sample(object Value, Type Type, JsonSerializerOptions Options)
{
    public string Write() => JsonSerializer.Serialize(Value, Type, Options);

    /// <summary>Reads text and writes it again, which shows what was read.</summary>
    public string Rewrite(string json) =>
        JsonSerializer.Serialize(JsonSerializer.Deserialize(json, Type, Options), Type, Options);
}

static class Samples
{
    static readonly JsonSerializerOptions Web = JsonSerializerOptions.Web;

    public static readonly Dictionary<string, JsonNamingPolicy> Policies = new()
    {
        ["CamelCase"] = JsonNamingPolicy.CamelCase,
        ["SnakeCaseLower"] = JsonNamingPolicy.SnakeCaseLower,
        ["SnakeCaseUpper"] = JsonNamingPolicy.SnakeCaseUpper,
        ["KebabCaseLower"] = JsonNamingPolicy.KebabCaseLower,
        ["KebabCaseUpper"] = JsonNamingPolicy.KebabCaseUpper,
    };

    public static readonly Dictionary<string, Sample> All = new(Policies.Select(NamingSample))
    {
        ["order"] = Of(new Order(
            9007199254740993, "Zoë <&> 😀", Status.Closed, 19.90m, null, [new("a+b", 2)], new() { [7] = "top" })),
        ["moments"] = Of(new Moments(
            new DateTimeOffset(2023, 8, 2, 16, 1, 20, TimeSpan.FromHours(2)).AddTicks(9025406),
            new DateTime(2024, 2, 29, 23, 59, 59, 120, DateTimeKind.Utc),
            new DateTime(2024, 3, 5, 10, 20, 30),
            default,
            new DateOnly(2024, 3, 5),
            new TimeOnly(10, 20, 30, 500))),
        ["guid"] = Of(new[] { Guid.Parse("0f8fad5b-d9cb-469f-a165-70867728950e"), Guid.Empty, Guid.AllBitsSet }),
        ["durations"] = Of(new[] { TimeSpan.Zero, TimeSpan.FromMinutes(90), new TimeSpan(1, 2, 3, 4, 500), TimeSpan.FromTicks(-1) }),
        ["decimals"] = Of(new[] { 1.10m, decimal.MaxValue, -0.0000000000000000000000000001m }),
        ["integers"] = Of(SomeIntegers()),
        ["quoted"] = Of(SomeIntegers(), new(Web)
        {
            NumberHandling = JsonNumberHandling.AllowReadingFromString | JsonNumberHandling.WriteAsString,
        }),
        ["floats"] = Of(new Floats(
            [0.1, 1e15, 12345678901234567, 99999999999999984, 1152921504606846976, 1e21, 1e-7, double.Epsilon, double.MaxValue],
            [26.6f, 16777216f, 1e-7f, 1e20f, float.Epsilon, float.MaxValue])),
        ["negative zero"] = Of(-0.0),
        ["named floats"] = Of(
            new Floats([double.NaN, double.PositiveInfinity, 1.5], [float.NegativeInfinity, 26.6f]),
            new(Web) { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals }),
        ["bytes"] = Of(new byte[][] { [], [0xfb], [0xfb, 0xff], [0xfb, 0xef, 0xff] }),
        ["enum numbers"] = Of(SomePermission()),
        ["enum names"] = Of(SomePermission(), new(Web) { Converters = { new JsonStringEnumConverter() } }),
        ["animals"] = Of(new Animal[] { new Dog("Rex", true), new Puppy("Pip", false, 9), new Cat("Tom", 9) }),
        ["base animal"] = Of(new Animal[] { new("Generic"), new Cat("Tom", 9) }),
        ["shapes"] = Of(new Shape[] { new Circle(1.5), new Square(2) }),
        ["staff"] = Of(SomeStaff(), new(Web) { ReferenceHandler = ReferenceHandler.Preserve }),
        ["array of lines"] = Of(new Line[] { new("a", 1) }, new(Web) { ReferenceHandler = ReferenceHandler.Preserve }),
        ["text"] = Of("\"\\/\b\n\u007f\u2028é😀<'+"),
        ["anything"] = Of(JsonSerializer.SerializeToElement(0)),
    };

    static Sample Of<T>(T value, JsonSerializerOptions? options = null) where T : notnull =>
        new(value, typeof(T), options ?? Web);

    static KeyValuePair<string, Sample> NamingSample(KeyValuePair<string, JsonNamingPolicy> policy) =>
        new(policy.Key, Of(new Awkward("u", "s", "ip", "id"), new() { PropertyNamingPolicy = policy.Value }));

    static Integers SomeIntegers() => new(long.MinValue, ulong.MaxValue, 9007199254740993, Int128.MaxValue, -7);

    static Permission SomePermission() => new(Status.InTransit, Access.Read | Access.Write);

    static List<Employee> SomeStaff()
    {
        var ada = new Manager { Name = "Ada" };
        var bo = new Employee { Name = "Bo", Boss = ada, MentorsByYear = { [2024] = ada } };
        ada.Reports.Add(bo);
        return [ada, bo];
    }
}
