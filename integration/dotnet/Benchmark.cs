using System.Text.Json;
using System.Text.Json.Serialization;

// Members are required, as a contract's are. The keyword would make the generated code box them.
sealed class SmallRecord
{
    [JsonRequired] public int Id { get; set; }
    [JsonRequired] public string Name { get; set; } = "";
    [JsonRequired] public double Price { get; set; }
    [JsonRequired] public bool Active { get; set; }
    [JsonRequired] public List<string> Tags { get; set; } = null!;
    [JsonRequired] public int Stock { get; set; }
}

// Settings that leave the generated fast path for writing in use. The buffer is the size of Ferrule's chunks.
[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, DefaultBufferSize = 65536)]
[JsonSerializable(typeof(List<SmallRecord>))]
partial class Generated : JsonSerializerContext;

/// <summary>One piece of work on one input. A pass gives a number by which the caller checks it.</summary>
sealed class Benchmark(string work, byte[] json)
{
    List<SmallRecord>? records;

    public async Task<long> Run(int passes)
    {
        long result = 0;
        for (var pass = 0; pass < passes; pass++)
        {
            result = work switch
            {
                "JsonDocument" => CountEntries(),
                "Utf8JsonReader" => CountTokens(),
                "Deserialize" => ReadRecords().Sum(record => record.Stock),
                "SerializeToUtf8Bytes" => WriteRecords().Length,
                "DeserializeAsyncEnumerable" => await SumStockFromStream(),
                _ => throw new ArgumentException($"Unknown work {work}"),
            };
        }
        return result;
    }

    int CountEntries()
    {
        using var document = JsonDocument.Parse(json);
        var root = document.RootElement;
        return root.ValueKind == JsonValueKind.Array ? root.GetArrayLength() : root.GetPropertyCount();
    }

    int CountTokens()
    {
        var reader = new Utf8JsonReader(json);
        var count = 0;
        while (reader.Read()) count++;
        return count;
    }

    List<SmallRecord> ReadRecords() => JsonSerializer.Deserialize(json, Generated.Default.ListSmallRecord)!;

    byte[] WriteRecords() =>
        JsonSerializer.SerializeToUtf8Bytes(records ??= ReadRecords(), Generated.Default.ListSmallRecord);

    async Task<long> SumStockFromStream()
    {
        long sum = 0;
        using var stream = new MemoryStream(json);
        await foreach (var record in JsonSerializer.DeserializeAsyncEnumerable(stream, Generated.Default.SmallRecord))
        {
            sum += record!.Stock;
        }
        return sum;
    }
}
