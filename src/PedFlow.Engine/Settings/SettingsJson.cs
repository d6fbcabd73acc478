using System.Collections;
using System.Text;

namespace PedFlow.Engine.Settings;

/// <summary>Writes a settings record in canonical form: one line, names in order, defaults filled in.</summary>
/// <param name="stage">The text that stands for a stage: its id for people, the hash of its result for a key.</param>
/// <param name="file">The same for a file.</param>
internal sealed class SettingsJson(Func<StageId, string> stage, Func<InputFile, string> file)
{
    [ThreadStatic]
    private static StringBuilder? buffer;

    /// <summary>Settings as the lock and the history show them.</summary>
    public static SettingsJson Readable { get; } = new(id => id.Text, file => file.Label);

    /// <summary>Settings as they are compared on one machine, where a file is known by its full path.</summary>
    public static SettingsJson Exact { get; } = new(id => id.Text, file => file.FullPath);

    public string Write(object settings) => Record((buffer ??= new()).Clear(), settings).ToString();

    public void Append(StringBuilder json, object settings) => Record(json, settings);

    public string WriteValue(object value) => Value(new(), value).ToString();

    private StringBuilder Value(StringBuilder json, object value) => value switch
    {
        string text => json.AppendQuoted(text),
        StageId id => json.AppendQuoted(stage(id)),
        object[] items => List(json, items),
        double number => json.Append(Json.Number(number)),
        int or ulong => json.Append(value),
        bool flag => json.Append(flag ? "true" : "false"),
        Enum => json.AppendQuoted(Shape.Spell(value)),
        InputFile input => json.AppendQuoted(file(input)),
        IReadOnlyDictionary<string, string> texts =>
            json.Append(Json.Object(texts, text => text.Key, text => Json.Quote(text.Value))),
        IEnumerable items => List(json, [.. items]),
        _ => Nested(json, value),
    };

    private StringBuilder List(StringBuilder json, object[] items)
    {
        int start = json.Append('[').Length;
        foreach (object item in items)
        {
            Value(json.Append(json.Length > start ? ", " : ""), item);
        }

        return json.Append(']');
    }

    private StringBuilder Nested(StringBuilder json, object record)
    {
        var shape = Shape.Of(record.GetType());
        var shorthand = Array.Find(shape.Shorthands, setting => setting.Property.GetValue(record) is not null);
        return shorthand?.Property.GetValue(record) is { } alone
            && shape.Settings.All(setting => setting == shorthand || setting.Property.GetValue(record) is null)
            ? Value(json, alone)
            : Record(json, record);
    }

    private StringBuilder Record(StringBuilder json, object record)
    {
        int start = json.Append('{').Length;
        foreach (var setting in Shape.Of(record.GetType()).Settings)
        {
            if (setting.Property.GetValue(record) is { } value)
            {
                Value(json.Append(json.Length > start ? ", " : "").AppendQuoted(setting.Name).Append(": "), value);
            }
        }

        return json.Append('}');
    }
}
