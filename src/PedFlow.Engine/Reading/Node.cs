namespace PedFlow.Engine.Reading;

/// <summary>A JSON value that remembers where it was written.</summary>
internal abstract record Node(Place Place)
{
    /// <summary>Its size with every shared part counted each time, so that params cannot multiply without bound.</summary>
    public abstract long Weight { get; }

    /// <summary>The value as an error message names it.</summary>
    public abstract string Describe();

    /// <summary>The node at a path such as <c>right.blocks[1]</c>, or the deepest one on the way that was written.</summary>
    public Node Locate(string path)
    {
        var node = this;
        foreach (string step in path.Split(['.', '[', ']'], StringSplitOptions.RemoveEmptyEntries))
        {
            node = node switch
            {
                ObjectNode parent => parent.Find(step) ?? node,
                ListNode list when int.TryParse(step, out int i) && i < list.Items.Count => list.Items[i],
                _ => node,
            };
        }

        return node;
    }
}

internal enum ScalarType
{
    Null,
    Boolean,
    Number,
    Text,
}

/// <summary>A single value. The text of a number is canonical: <c>5e-1</c> is held as <c>0.5</c>.</summary>
internal sealed record Scalar(Place Place, ScalarType Type, string Text) : Node(Place)
{
    public override long Weight => 1 + (Text.Length / 16);

    public override string Describe()
    {
        string shown = Text.Length > 80 ? $"{Text[..80]}…" : Text;
        return Type == ScalarType.Text ? Json.Quote(shown) : shown;
    }
}

internal sealed record ListNode(Place Place, IReadOnlyList<Node> Items) : Node(Place)
{
    public override long Weight { get; } = 1 + Items.Sum(item => item.Weight);

    public override string Describe() => "a list";
}

internal sealed record Member(Place Place, string Name, Node Value)
{
    /// <summary>Names of settings are matched in any letter case.</summary>
    public bool Is(string name) => string.Equals(Name, name, StringComparison.OrdinalIgnoreCase);
}

internal sealed record ObjectNode(Place Place, IReadOnlyList<Member> Members) : Node(Place)
{
    public override long Weight { get; } = 1 + Members.Sum(member => member.Value.Weight);

    public Node? Find(string name)
    {
        for (int i = 0; i < Members.Count; i++)
        {
            if (Members[i].Is(name))
            {
                return Members[i].Value;
            }
        }

        return null;
    }

    /// <summary>The object less the first member of that name.</summary>
    public ObjectNode Without(string name) => Members.FirstOrDefault(member => member.Is(name)) is { } first
        ? new(Place, [.. Members.Where(member => !ReferenceEquals(member, first))])
        : this;

    public override string Describe() => "an object";
}
