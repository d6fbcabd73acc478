namespace PedFlow.Figures.Drawing;

/// <summary>Numbers names from 0, in the order in which they first come up.</summary>
internal sealed class Numbering(params IEnumerable<string> first)
{
    private readonly Dictionary<string, int> numbers = first.Index().ToDictionary(name => name.Item, name => name.Index);

    public int Of(string name) => numbers.TryAdd(name, numbers.Count) ? numbers.Count - 1 : numbers[name];
}
