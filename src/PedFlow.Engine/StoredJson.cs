using System.Text.Json;

namespace PedFlow.Engine;

/// <summary>Reads JSON that pedflow wrote itself, and that may have been damaged since.</summary>
public static class StoredJson
{
    /// <summary>What <paramref name="read"/> makes of it, or null if it is not of the shape that was written.</summary>
    public static T? TryRead<T>(string json, Func<JsonElement, T> read)
        where T : class
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            return read(document.RootElement);
        }
        catch (Exception error) when (IsDamage(error))
        {
            return null;
        }
    }

    public static bool IsDamage(Exception error) =>
        error is JsonException or FormatException or InvalidOperationException or KeyNotFoundException;

    /// <summary>A list as JSON. The serializer would do, but takes longer to start than a run with nothing to do may.</summary>
    public static string List(IEnumerable<string> texts)
    {
        var bytes = new System.Buffers.ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(bytes);
        json.WriteStartArray();
        texts.ToList().ForEach(text => json.WriteStringValue(text));
        json.WriteEndArray();
        json.Flush();
        return System.Text.Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    public static string List(IEnumerable<long> numbers) => $"[{string.Join(',', numbers)}]";

    public static string Text(this JsonElement owner, string name) =>
        owner.GetProperty(name).GetString() ?? throw new FormatException($"\"{name}\" is null");
}
