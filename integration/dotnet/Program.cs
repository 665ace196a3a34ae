// System.Text.Json as a service for Ferrule's tests and benchmarks. Each line of
// standard input is a JSON array: a command and its arguments, all strings. Each
// is answered by a line with {"value": …} or {"error": …}.

using System.Text;
using System.Text.Json;

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
using var requests = new StreamReader(Console.OpenStandardInput(), utf8);
using var answers = new StreamWriter(Console.OpenStandardOutput(), utf8) { AutoFlush = true };
Benchmark? benchmark = null;

while (requests.ReadLine() is { } line)
{
    object answer;
    try
    {
        answer = new { value = await Answer(JsonSerializer.Deserialize<string[]>(line)!) };
    }
    catch (Exception error) when (error is JsonException or NotSupportedException)
    {
        answer = new { error = error.Message };
    }
    answers.WriteLine(JsonSerializer.Serialize(answer));
}

async Task<string> Answer(string[] request) => request switch
{
    ["write", var sample] => Samples.All[sample].Write(),
    ["rewrite", var sample, var json] => Samples.All[sample].Rewrite(json),
    ["name", var policy, var name] => Samples.Policies[policy].ConvertName(name),
    ["write-comments"] => Comments.Write(),
    ["read-comments", var json] => Comments.Read(json),
    ["load", var work, var base64] => Load(work, Convert.FromBase64String(base64)),
    ["run", var passes] => $"{await benchmark!.Run(int.Parse(passes))}",
    _ => throw new ArgumentException($"Unknown command {request[0]}"),
};

string Load(string work, byte[] json)
{
    benchmark = new Benchmark(work, json);
    return "";
}
