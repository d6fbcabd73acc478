using System.Text.Json;

namespace PedFlow.Engine;

/// <summary>
/// Reads a stored <see cref="StageResult"/> in one pass. A run reads one for each stage, and a document would cost twice as much.
/// </summary>
/// <remarks>It throws what <see cref="StoredJson.IsDamage"/> knows.</remarks>
internal ref struct ResultReader(ReadOnlySpan<byte> utf8)
{
    private Utf8JsonReader reader = new(utf8);

    /// <summary>The result in an object that may hold more, such as an entry of the lock.</summary>
    public StageResult Result()
    {
        NamedHash[]? outputs = null;
        NamedHash[] attachments = [], tools = [];
        string[] warnings = [], executables = [], patterns = [];
        SummaryNumber[] summary = [];
        ContentHash? data = null, log = null;
        for (Open(JsonTokenType.StartObject); HasMore();)
        {
            switch (Text())
            {
                case "outputs": outputs = Hashes(); break;
                case "summary": summary = Numbers(); break;
                case "data": data = Hash(); break;
                case "attachments": attachments = Hashes(); break;
                case "warnings": warnings = Texts(); break;
                case "executables": executables = Texts(); break;
                case "patterns": patterns = Texts(); break;
                case "tools": tools = Hashes(); break;
                case "log": log = Hash(); break;
                default: reader.Skip(); break;
            }
        }

        // This throws if anything follows.
        reader.Read();
        return new(outputs ?? throw new FormatException("there are no outputs"), summary, data)
        {
            Attachments = attachments,
            Warnings = warnings,
            Executables = executables,
            Patterns = patterns,
            Tools = tools,
            Log = log,
        };
    }

    public NamedHash[] Hashes()
    {
        List<NamedHash> hashes = [];
        for (Open(JsonTokenType.StartObject); HasMore();)
        {
            hashes.Add(new(Text(), Hash()));
        }

        return [.. hashes];
    }

    private SummaryNumber[] Numbers()
    {
        List<SummaryNumber> numbers = [];
        for (Open(JsonTokenType.StartObject); HasMore();)
        {
            // The same few names come with every stage.
            string name = string.Intern(Text());
            reader.Read();
            numbers.Add(new(name, reader.GetDouble()));
        }

        return [.. numbers];
    }

    private string[] Texts()
    {
        List<string> texts = [];
        for (Open(JsonTokenType.StartArray); HasMore();)
        {
            texts.Add(Text());
        }

        return [.. texts];
    }

    private ContentHash Hash()
    {
        reader.Read();
        return ContentHash.Parse(Text());
    }

    private string Text() => reader.GetString() ?? throw new FormatException("a text is null");

    private void Open(JsonTokenType bracket)
    {
        if (!reader.Read() || reader.TokenType != bracket)
        {
            throw new FormatException($"{bracket} is missing");
        }
    }

    private bool HasMore() => reader.Read() && reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray);
}
