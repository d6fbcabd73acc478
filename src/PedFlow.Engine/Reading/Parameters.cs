namespace PedFlow.Engine.Reading;

/// <summary>The values that <c>${name}</c> can stand for: the params, the seed, and what <c>--set</c> makes of them.</summary>
internal static class Parameters
{
    public static Dictionary<string, Node> Of(
        PipelineSource source, ObjectNode main, IEnumerable<Override> overrides, List<Problem> problems)
    {
        Dictionary<string, Node> declared = new(source.Params);
        if (declared.TryGetValue("seed", out var param))
        {
            problems.Add(
                new(param.Place, "a param cannot be named \"seed\". Give \"seed\" beside \"params\"; ${seed} stands for it."));
        }

        declared["seed"] = main.Find("seed") ?? new Scalar(main.Place, ScalarType.Number, "0");
        Dictionary<string, Node> values = new(declared);
        foreach (var change in overrides)
        {
            if (change.Param is { } name)
            {
                string[] fields = change.Name.Length > name.Length ? change.Name[(name.Length + 1)..].Split('.') : [];
                values[name] = Changed(fields.Length == 0 ? declared[name] : values[name], fields, change, problems);
            }
        }

        return values;
    }

    /// <summary>
    /// Warnings of the params that were given in vain: by <c>--set</c>, or else in the main file, where a misspelt name fails
    /// to replace an included one. An included file may well declare more than this pipeline uses.
    /// </summary>
    public static IEnumerable<Problem> Unused(
        PipelineSource source, ObjectNode main, IReadOnlyList<Override> overrides, ICollection<string> used)
    {
        var given = overrides.Count > 0
            ? overrides.Select(change => change.Param).OfType<string>().Select(name => new Given(Override.Option, name))
            : ((main.Find("params") as ObjectNode)?.Members ?? []).Select(param => new Given(param.Place, param.Name));
        foreach (var (place, name) in given.Distinct().Where(param => !used.Contains(param.Name)))
        {
            string hint = Spelling.Nearest(name, source.Params.Keys.Where(used.Contains)) is { } nearest
                ? $"Did you mean \"{nearest}\"?"
                : $"Write \"${{{name}}}\" where its value belongs.";
            yield return new(place, $"no stage uses the param {Json.Quote(name)}, so its value changes nothing. {hint}");
        }
    }

    /// <summary>A param's value with the override in place of it, or of the field that some names lead to.</summary>
    private static Node Changed(Node before, ReadOnlySpan<string> fields, Override change, List<Problem> problems)
    {
        if (fields.IsEmpty)
        {
            bool isText = before is Scalar { Type: ScalarType.Text };
            return change.Read(Override.Option, isText, mayBeRange: before is not Scalar);
        }

        string field = fields[0];
        if (before is ObjectNode owner && owner.Find(field) is { } inner)
        {
            var value = Changed(inner, fields[1..], change, problems);
            var members = owner.Members.Select(member => member.Is(field) ? member with { Value = value } : member);
            return new ObjectNode(owner.Place, [.. members]);
        }

        string hint = before is ObjectNode { Members: var known }
            ? Spelling.Hint(field, known.Select(member => member.Name))
            : " Set it as a whole.";
        problems.Add(new(Override.Option, $"the param \"{change.Param}\" has no field {Json.Quote(field)}.{hint}"));
        return before;
    }

    private sealed record Given(Place Place, string Name);
}
