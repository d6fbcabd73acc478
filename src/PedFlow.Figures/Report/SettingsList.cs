using System.Text.Json;
using PedFlow.Engine.Kinds;

namespace PedFlow.Figures.Report;

/// <summary>Lists stages with their settings, in a shorter form than JSON.</summary>
internal static class SettingsList
{
    private const int LongestList = 30;

    public static void Write(Html html, IEnumerable<UpstreamStage> stages)
    {
        html.Line($"<dl>");
        foreach (var stage in stages)
        {
            using var settings = JsonDocument.Parse(stage.SettingsJson);
            html.Line($"<dt><code>{stage.Id}</code> {stage.Kind}</dt><dd>{Members(settings.RootElement)}</dd>");
        }

        html.Line($"</dl>");
    }

    private static string Members(JsonElement record) => string.Join(", ",
        from member in record.EnumerateObject()
        where member.Name is not ("caption" or "note")
        let value = Value(member.Value)
        where value is not ("" or "[]" or "{}")
        select $"{member.Name}: {value}");

    private static string Value(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => $"{{{Members(value)}}}",
        JsonValueKind.Array when value.GetArrayLength() is > LongestList and int count && IsNumber(value[0]) =>
            $"[{value[0]}, {value[1]}, {value[2]}, …, {value[count - 1]}] ({count} values)",
        JsonValueKind.Array => $"[{string.Join(", ", value.EnumerateArray().Select(Value))}]",
        JsonValueKind.String or JsonValueKind.Null => value.GetString() ?? "",
        _ => value.GetRawText(),
    };

    private static bool IsNumber(JsonElement value) => value.ValueKind == JsonValueKind.Number;
}
