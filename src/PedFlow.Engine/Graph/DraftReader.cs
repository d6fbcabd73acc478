using PedFlow.Engine.Kinds;
using PedFlow.Engine.Reading;
using PedFlow.Engine.Settings;
using PedFlow.Engine.Slurm;

namespace PedFlow.Engine.Graph;

/// <summary>Drafts a pipeline's stages under some overrides: it expands them all, and binds those it is asked to.</summary>
internal sealed class DraftReader
{
    private readonly PipelineSource source;
    private readonly ObjectNode main;
    private readonly IReadOnlyList<StageKind> kinds;
    private readonly Dictionary<string, StageKind> kindsByName;
    private readonly List<Problem> problems;
    private readonly Template template;
    private readonly FileFinder fileFinder = new();
    private readonly SettingOverrides settingOverrides;
    private readonly Func<ObjectNode, string, ListNode?> expandRange;

    public DraftReader(
        PipelineSource source, ObjectNode main, IReadOnlyList<Override> overrides, IReadOnlyList<StageKind> kinds,
        List<Problem> problems)
    {
        (this.source, this.main, Overrides, this.kinds, this.problems) = (source, main, overrides, kinds, problems);
        kindsByName = kinds.ToDictionary(kind => kind.Name, StringComparer.OrdinalIgnoreCase);
        template = new(Parameters.Of(source, main, overrides, problems), problems);
        settingOverrides = new(overrides, template, KindOf);
        expandRange = (range, path) => template.Range(range, path);
    }

    public IReadOnlyList<Override> Overrides { get; }

    /// <summary>The drafts by id, in the order of the files.</summary>
    public Dictionary<string, StageDraft> Drafts { get; } = [];

    public List<Repetition> Repetitions { get; } = [];

    /// <summary>What looks mistaken and concerns no one stage.</summary>
    public List<Problem> Warnings { get; } = [];

    public ulong Seed { get; private set; }

    public SlurmSettings? Slurm { get; private set; }

    /// <summary>False if a stage could not be expanded, after which its id would be reported as unknown.</summary>
    public bool EveryIdIsKnown { get; private set; } = true;

    /// <summary>A reader of the same files under other overrides, whose problems are of no interest.</summary>
    public DraftReader With(IReadOnlyList<Override> overrides) => new(source, main, overrides, kinds, []);

    /// <param name="only">The ids of the drafts that get a body; null for all.</param>
    public void Expand(HashSet<string>? only = null)
    {
        Seed = ReadSeed();
        Slurm = main.Find("slurm") is { } written && template.Fill(written, scope: null) is { } filled
            ? Binder(draft: null).Bind(filled, typeof(SlurmSettings), "slurm") as SlurmSettings
            : null;
        source.Stages.ForEach(stage => Expand(stage, only));
        Warnings.AddRange(Parameters.Unused(source, main, Overrides, template.UsedParams));
        template.CheckParams();
        template.Warnings.Clear();
        if (EveryIdIsKnown && Drafts.Values.All(draft => draft.Body is not null))
        {
            problems.AddRange(settingOverrides.Unapplied(Drafts.Keys));
        }

        if (source.Stages.Count == 0 && problems.Count == 0)
        {
            problems.Add(
                new(main.Place, "the pipeline has no stages. Add some under \"stages\", or \"include\" a file that has."));
        }
    }

    /// <summary>Gives a draft its kind, its settings, and the stages and files that they name.</summary>
    public void Bind(StageDraft draft)
    {
        if (draft.Body is not { } body)
        {
            return;
        }

        draft.Kind = KindOf(body);
        if (draft.Kind is null)
        {
            var written = body.Find("kind");
            string fault = written is null ? "\"kind\" is missing." : $"unknown kind {written.Describe()}.";
            Report(draft, written?.Place ?? draft.Place, fault + Spelling.Hint(KindName(body), kinds.Select(kind => kind.Name)));
            return;
        }

        template.Stage = draft.Id.Text;
        var binder = Binder(draft);
        draft.Settings = binder.Bind(body.Without("kind"), draft.Kind.SettingsType);
        (draft.References, draft.Files) = (binder.References, binder.Files);
        TakeWarnings(draft);
    }

    private static string KindName(ObjectNode body) => (body.Find("kind") as Scalar)?.Text.Trim() ?? "";

    private StageKind? KindOf(ObjectNode body) => kindsByName.GetValueOrDefault(KindName(body));

    private ulong ReadSeed()
    {
        var place = main.Find("seed")?.Place ?? main.Place;
        var written = template.Fill(new Scalar(place, ScalarType.Text, "${seed}"), scope: null);
        var seed = written is null ? null : ScalarSetting.Read(written, typeof(ulong), range: null);
        if (seed?.Fault is { } fault)
        {
            problems.Add(new(place, $"\"seed\" {fault}"));
        }

        return seed?.Value as ulong? ?? 0;
    }

    private void Expand(StageSource stage, HashSet<string>? only)
    {
        var (place, name) = (stage.Member.Place, stage.Member.Name);
        template.Stage = name;
        if (stage.Member.Value is not ObjectNode written)
        {
            problems.Add(new(place, $"a stage is an object with a \"kind\", not {stage.Member.Value.Describe()}.", name));
            EveryIdIsKnown = false;
            return;
        }

        var variables = template.Variables(written, outer: null, Limits.Stages, "stages");
        var scopes = variables is null ? null : Template.Combinations(variables, outer: null);
        if (Drafts.Count + scopes?.Count > Limits.Stages)
        {
            throw new BadInputException(
                [.. problems, new(place, $"the pipeline has more than the limit of {Limits.Stages:N0} stages.", name)]);
        }

        EveryIdIsKnown &= scopes is not null;
        var body = written.Without("foreach");
        List<StageDraft>? repeats = scopes?.Count > 1 ? new(scopes.Count) : null;
        foreach (var scope in scopes ?? [])
        {
            string? id = template.Fill(new Scalar(place, ScalarType.Text, name), scope) is { } filled
                ? (filled as Scalar)?.Text ?? name
                : null;
            string? fault = id is null ? null
                : StageId.Fault(id) is { } why ? $"this is no valid id: {why}."
                : Drafts.TryGetValue(id, out var first) ? Duplicate(first, place)
                : null;
            if (id is not null && fault is null)
            {
                var own = only?.Contains(id) != false && template.Fill(body, scope) is ObjectNode whole
                    ? settingOverrides.Apply(id, whole, scope)
                    : null;
                var draft = Drafts[id] = new(StageId.Parse(id), place, own, stage.Folder);
                repeats?.Add(draft);
                TakeWarnings(draft);
            }
            else if (fault is not null)
            {
                problems.Add(new(place, fault, id));
            }

            EveryIdIsKnown &= id is not null;
        }

        if (variables is not null && repeats is not null && repeats.Count == scopes?.Count)
        {
            Repetitions.Add(new(variables, repeats));
        }

        static string Duplicate(StageDraft first, Place place) => ReferenceEquals(first.Place, place)
            ? "\"foreach\" gives this duplicate id more than once. Use each of its names in the id, as ${name}."
            : $"duplicate id; the first is at {first.Place}.";
    }

    private void TakeWarnings(StageDraft draft)
    {
        foreach (string warning in template.Warnings)
        {
            draft.Warn(warning);
        }

        template.Warnings.Clear();
    }

    private SettingsBinder Binder(StageDraft? draft) => new(
        Seed, (place, message) => Report(draft, place, message),
        name => FindFiles(draft, name, mayBeMany: false).SingleOrDefault(), pattern => Match(draft, pattern))
    {
        ExpandRange = expandRange,
        FindFiles = name => FindFiles(draft, name, mayBeMany: true),
    };

    private IReadOnlyList<InputFile> FindFiles(StageDraft? draft, Scalar written, bool mayBeMany)
    {
        // A file on the command line is looked for in the current folder first, as the shell completes it.
        bool isTypedHere = ReferenceEquals(written.Place, SettingPath.Place) && Path.Exists(written.Text);
        string name = (isTypedHere ? Path.GetRelativePath(draft?.Folder ?? ".", written.Text) : written.Text).Replace('\\', '/');
        var (files, fault) = fileFinder.Find(name, draft?.Folder ?? "", mayBeMany);
        if (fault is not null)
        {
            var origin = written.Place.Line > 0 ? written.Place : draft?.Place;
            Report(draft, written.Place, $"{fault} Paths are relative to {origin?.File}.");
        }

        template.Charge(files.Count, written.Place);
        return files;
    }

    private List<string> Match(StageDraft? draft, Scalar pattern)
    {
        string prefix = pattern.Text[..pattern.Text.AsSpan().IndexOfAny('*', '?')];
        List<string> ids =
        [
            .. Drafts.Keys.Where(id => id.StartsWith(prefix, StringComparison.Ordinal))
                .Where(id => id != draft?.Id.Text && Pipeline.Matches(pattern.Text, id))
                .Order(IdOrder.Instance),
        ];
        template.Charge(ids.Count, pattern.Place);
        if (ids.Count == 0)
        {
            Report(draft, pattern.Place, $"no stage matches {pattern.Describe()}.");
        }

        return ids;
    }

    private void Report(StageDraft? draft, Place place, string message) => problems.Add(new(place, message, draft?.Id.Text));
}
