namespace PedFlow.Engine.Reading;

/// <summary>The values that <c>${name}</c> can stand for: the params, the seed, and what <c>--set</c> makes of them.</summary>
internal static class Parameters
{
    private static readonly Place Option = new("--set");

    public static Dictionary<string, Node> Of(
        PipelineSource source, ObjectNode main, IEnumerable<string> overrides, List<Problem> problems)
    {
        Dictionary<string, Node> values = new(source.Params);
        if (values.TryGetValue("seed", out var param))
        {
            problems.Add(
                new(param.Place, "a param cannot be named \"seed\". Give \"seed\" beside \"params\"; ${seed} stands for it."));
        }

        values["seed"] = main.Find("seed") ?? new Scalar(main.Place, ScalarType.Number, "0");
        foreach (string setting in overrides)
        {
            if (setting.Split('=', 2) is not [var name, var text])
            {
                problems.Add(new(Option, $"{Json.Quote(setting)} is not of the form name=value."));
            }
            else if (values.TryGetValue(name, out var declared))
            {
                values[name] = Value(text, declared);
            }
            else
            {
                problems.Add(new(Option, $"unknown param {Json.Quote(name)}.{Spelling.Hint(name, values.Keys)}"));
            }
        }

        return values;
    }

    /// <summary>JSON if it reads as such, otherwise text. A text param keeps "1.50" as it is typed.</summary>
    private static Node Value(string text, Node declared) =>
        JsonText.Parse(text, Option, []) is { } json
        && !(declared is Scalar { Type: ScalarType.Text } && json is Scalar { Type: not ScalarType.Text })
            ? json
            : new Scalar(Option, ScalarType.Text, text);
}
