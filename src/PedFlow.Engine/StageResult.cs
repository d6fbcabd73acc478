using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace PedFlow.Engine;

/// <summary>Bytes under a name: an output under its suffix, an input under its id, a file under its label.</summary>
public sealed record NamedHash(string Name, ContentHash Hash)
{
    public static string ToJson(IReadOnlyList<NamedHash> hashes) => AppendJson(new(), hashes).ToString();

    public static StringBuilder AppendJson(StringBuilder json, IReadOnlyList<NamedHash> hashes)
    {
        json.Append('{');
        for (int i = 0; i < hashes.Count; i++)
        {
            hashes[i].Hash.AppendTo(json.Append(i > 0 ? ", " : "").AppendQuoted(hashes[i].Name).Append(": \"")).Append('"');
        }

        return json.Append('}');
    }

    public static NamedHash[] FromJson(JsonElement json) => new ResultReader(JsonMarshal.GetRawUtf8Value(json)).Hashes();
}

public readonly record struct SummaryNumber(string Name, double Value);

/// <summary>What a stage gave.</summary>
/// <param name="Outputs">The hash of each output, by suffix.</param>
/// <param name="Summary">A few numbers that describe it.</param>
/// <param name="Data">For pictures, the hash of what they show.</param>
public sealed record StageResult(
    IReadOnlyList<NamedHash> Outputs, IReadOnlyList<SummaryNumber> Summary, ContentHash? Data = null)
{
    [ThreadStatic]
    private static StringBuilder? buffer;

    /// <summary>What it hands to later stages beside its outputs, by name. They are in the cache alone.</summary>
    public IReadOnlyList<NamedHash> Attachments { get; init; } = [];

    /// <summary>What it warned of when it was computed. The lock does not keep these.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The outputs that are programs, by suffix. Later stages see that, but the lock does not keep it.</summary>
    public IReadOnlyList<string> Executables { get; init; } = [];

    /// <summary>The folders and patterns that its outputs were found by, as suffixes. What else matches them is stale.</summary>
    public IReadOnlyList<string> Patterns { get; init; } = [];

    /// <summary>The programs of this machine that computed it, and its probe's output.</summary>
    public IReadOnlyList<NamedHash> Tools { get; init; } = [];

    /// <summary>The object with what its program printed, if that was kept. The result is whole without it.</summary>
    public ContentHash? Log { get; init; }

    /// <summary>Every object that the cache must hold for this result to be whole.</summary>
    public IEnumerable<ContentHash> Objects => Outputs.Concat(Attachments).Select(file => file.Hash);

    /// <summary>The hash of all outputs: what <c>verify</c> and <c>diff</c> compare.</summary>
    public ContentHash Content => field ??= HashOf(Outputs);

    /// <summary>The hash of all that a later stage can read: what its key holds.</summary>
    public ContentHash Identity => field ??= Attachments.Count + Executables.Count + Patterns.Count == 0
        ? Content
        : HashOf(
        [
            .. Outputs, .. Attachments,
            .. Executables.Select(suffix => new NamedHash($"executable {suffix}", Content)),
            .. Patterns.Select(suffix => new NamedHash($"pattern {suffix}", Content)),
        ]);

    public string SummaryJson =>
        Summary.Count == 0 ? "{}" : Json.Object(Summary, number => number.Name, number => Json.Number(number.Value));

    /// <summary>Reads a result from an object that may hold more, such as an entry of the lock.</summary>
    public static StageResult FromJson(JsonElement json) => new ResultReader(JsonMarshal.GetRawUtf8Value(json)).Result();

    /// <summary>The result that <see cref="ToJson"/> wrote; null if the text is damaged.</summary>
    public static StageResult? Parse(string json) => Parse(Encoding.UTF8.GetBytes(json));

    /// <inheritdoc cref="Parse(string)"/>
    public static StageResult? Parse(ReadOnlySpan<byte> utf8)
    {
        try
        {
            return new ResultReader(utf8).Result();
        }
        catch (Exception error) when (StoredJson.IsDamage(error))
        {
            return null;
        }
    }

    /// <summary>Whether a lock would record the same for both.</summary>
    public bool IsLockedAlike(StageResult other) =>
        Content == other.Content && Data == other.Data && Summary.SequenceEqual(other.Summary);

    /// <summary>In the canonical spelling, since the history tells results apart by a hash of this text.</summary>
    public string ToJson()
    {
        var json = NamedHash.AppendJson((buffer ??= new()).Clear().Append("{\"outputs\": "), Outputs);
        Member("summary").Append(SummaryJson);
        AddHash("data", Data);
        AddHashes("attachments", Attachments);
        AddTexts("warnings", Warnings);
        AddTexts("executables", Executables);
        AddTexts("patterns", Patterns);
        AddHashes("tools", Tools);
        AddHash("log", Log);
        return json.Append('}').ToString();

        StringBuilder Member(string name) => json.Append(", ").AppendQuoted(name).Append(": ");

        void AddHash(string name, ContentHash? hash) => hash?.AppendTo(Member(name).Append('"')).Append('"');

        void AddHashes(string name, IReadOnlyList<NamedHash> hashes)
        {
            if (hashes.Count > 0)
            {
                NamedHash.AppendJson(Member(name), hashes);
            }
        }

        void AddTexts(string name, IReadOnlyList<string> texts)
        {
            if (texts.Count > 0)
            {
                Member(name).Append(Json.List(texts));
            }
        }
    }

    private static ContentHash HashOf(IReadOnlyList<NamedHash> files)
    {
        var text = (buffer ??= new()).Clear();
        foreach (var file in files)
        {
            file.Hash.AppendTo(text).Append(file.Name).Append('\n');
        }

        return ContentHash.Of(text.ToString());
    }
}
