using PedFlow.Engine.Kinds;
using PedFlow.Engine.Storage;

namespace PedFlow.Engine.Running;

/// <summary>A result in the object store, as a later stage reads it.</summary>
internal sealed class StageInput(StageResult result, ObjectStore objects) : IStageInput
{
    public IReadOnlyList<string> Endings => [.. result.Outputs.Select(output => output.Name)];

    public ContentHash Data => result.Data ?? result.Content;

    public byte[] Read(string ending) => objects.Read(HashOf(ending));

    public void CopyTo(string ending, Stream destination) => objects.CopyTo(HashOf(ending), destination);

    private ContentHash HashOf(string ending) => result.Outputs.FirstOrDefault(output => output.Name == ending)?.Hash
        ?? throw new StageFailedException($"an input has no {ending} result, only {string.Join(", ", Endings)}.");
}
