using System.Text;
using System.Text.Json;

static class Comments
{
    /// <summary>A document with a comment in each place where Utf8JsonWriter can put one.</summary>
    public static string Write()
    {
        using var bytes = new MemoryStream();
        using (var writer = new Utf8JsonWriter(bytes, new() { Indented = true, NewLine = "\n" }))
        {
            writer.WriteCommentValue("head");
            writer.WriteStartObject();
            writer.WriteCommentValue("before port");
            writer.WriteNumber("port", 80);
            writer.WriteCommentValue("before hosts");
            writer.WritePropertyName("hosts");
            writer.WriteCommentValue("after the colon");
            writer.WriteStartArray();
            writer.WriteStringValue("a");
            writer.WriteCommentValue("last");
            writer.WriteEndArray();
            writer.WriteEndObject();
            writer.WriteCommentValue("tail");
        }
        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    /// <summary>The value and the comments of a document, read as configuration files are.</summary>
    public static string Read(string json)
    {
        var bytes = Encoding.UTF8.GetBytes(json);
        using var document = JsonDocument.Parse(bytes, new()
        {
            CommentHandling = JsonCommentHandling.Skip,
            AllowTrailingCommas = true,
        });
        var reader = new Utf8JsonReader(bytes, new JsonReaderOptions
        {
            CommentHandling = JsonCommentHandling.Allow,
            AllowTrailingCommas = true,
        });
        List<string> comments = [];
        while (reader.Read())
        {
            if (reader.TokenType == JsonTokenType.Comment) comments.Add(reader.GetComment().Trim());
        }
        return JsonSerializer.Serialize(new { value = document.RootElement, comments });
    }
}
