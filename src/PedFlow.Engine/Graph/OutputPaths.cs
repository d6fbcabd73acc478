namespace PedFlow.Engine.Graph;

/// <summary>
/// Sees that no two outputs need the same place under the results folder, also where letter case does not count.
/// </summary>
internal sealed class OutputPaths(List<Problem> problems)
{
    private readonly Dictionary<string, StageDraft> files = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, StageDraft> folders = new(StringComparer.OrdinalIgnoreCase);

    public void Claim(StageDraft draft, string ending)
    {
        string path = draft.Id.Text + ending;
        if (Storage.ResultsFolder.IsReserved(path))
        {
            problems.Add(
                new(draft.Place, $"it would write {path}, a name that pedflow keeps for itself. Rename it.", draft.Id.Text));
        }

        var rival = files.GetValueOrDefault(path) ?? folders.GetValueOrDefault(path);
        for (int slash = path.IndexOf('/'); slash >= 0; slash = path.IndexOf('/', slash + 1))
        {
            string folder = path[..slash];
            rival ??= files.GetValueOrDefault(folder);
            folders.TryAdd(folder, draft);
        }

        files.TryAdd(path, draft);
        if (rival is not null)
        {
            problems.Add(new(draft.Place, $"its result {path} collides with "
                + (rival == draft ? "another of its own. " : $"one of \"{rival.Id}\" ({rival.Place}). ")
                + "Rename one; names must differ in more than letter case.", draft.Id.Text));
        }
    }
}
