// The types of the samples, declared as an application would declare them.

using System.Text.Json.Serialization;

enum Status { Open, InTransit, Closed = 10 }

[Flags]
enum Access { None = 0, Read = 1, Write = 2 }

record Line(string Sku, int Count);

record Order(
    long Id,
    string CustomerName,
    Status Status,
    decimal Total,
    string? Note,
    List<Line> Lines,
    Dictionary<int, string> LabelsByShelf);

record Awkward(string URLValue, string sha512Hash, string IPv6Address, string ID);

record Moments(
    DateTimeOffset WithOffset,
    DateTime Utc,
    DateTime Unspecified,
    DateTime Unset,
    DateOnly Day,
    TimeOnly TimeOfDay);

record Integers(long Least, ulong Most, long Id, Int128 Wide, int Small);

record Floats(List<double> Doubles, List<float> Singles);

record Permission(Status Status, Access Access);

[JsonDerivedType(typeof(Dog), "dog")]
[JsonDerivedType(typeof(Puppy), "puppy")]
[JsonDerivedType(typeof(Cat), "cat")]
record Animal(string Name);

record Dog(string Name, bool Barks) : Animal(Name);

record Puppy(string Name, bool Barks, int Weeks) : Dog(Name, Barks);

record Cat(string Name, int Lives) : Animal(Name);

[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(Circle), 1)]
[JsonDerivedType(typeof(Square), 2)]
abstract record Shape;

record Circle(double Radius) : Shape;

record Square(double Side) : Shape;

[JsonDerivedType(typeof(Manager), "manager")]
class Employee
{
    public string Name { get; set; } = "";
    public Employee? Boss { get; set; }
    public Dictionary<int, Employee> MentorsByYear { get; set; } = [];
}

class Manager : Employee
{
    public List<Employee> Reports { get; set; } = [];
}
