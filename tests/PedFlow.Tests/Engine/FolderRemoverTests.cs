using PedFlow.Engine.Disk;
using PedFlow.Tests.EndToEnd;

namespace PedFlow.Tests.Engine;

public sealed class FolderRemoverTests
{
    [Fact]
    public void All_folders_are_gone_at_its_end_however_many_came_at_once()
    {
        using var project = new Project(pipeline: null);
        string[] names = [.. Enumerable.Range(0, 100).Select(number => $"{number}")];
        Array.ForEach(names, name => project.Write($"{name}/inner/file", "text"));
        project.Write("other/file", "text");
        using (var remover = new FolderRemover())
        {
            remover.Add(project["never made"]);
            Parallel.ForEach(names, name => remover.Add(project[name]));
        }

        Assert.Equal([project["other"]], Directory.GetFileSystemEntries(project.Folder));
    }
}
