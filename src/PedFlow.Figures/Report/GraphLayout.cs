using PedFlow.Engine;
using PedFlow.Engine.Kinds;

namespace PedFlow.Figures.Report;

/// <summary>Arranges stages in columns, each to the right of its inputs, in an order that makes few edges cross.</summary>
internal static class GraphLayout
{
    private const int Sweeps = 4;

    /// <summary>Splits stages into the groups that edges connect, keeping their order.</summary>
    public static IEnumerable<List<UpstreamStage>> Components(IReadOnlyList<UpstreamStage> stages)
    {
        var parents = stages.ToDictionary(stage => stage.Id, stage => stage.Id);
        foreach (var stage in stages)
        {
            foreach (var input in stage.Inputs.Where(parents.ContainsKey))
            {
                parents[Root(stage.Id)] = Root(input);
            }
        }

        return stages.GroupBy(stage => Root(stage.Id)).Select(group => group.ToList());

        StageId Root(StageId id)
        {
            while (parents[id] != id)
            {
                id = parents[id] = parents[parents[id]];
            }

            return id;
        }
    }

    /// <param name="stages">Stages, inputs first. Edges to others are left out.</param>
    public static List<List<Node>> Columns(IEnumerable<UpstreamStage> stages)
    {
        List<List<Node>> columns = [];

        // Each stage's node, and after it the places where its edges pass through later columns.
        Dictionary<StageId, List<Node>> trails = [];
        foreach (var stage in stages)
        {
            var inputs = stage.Inputs.Distinct().Where(trails.ContainsKey).Select(input => trails[input]).ToList();
            int column = inputs.Select(trail => trail[0].Column + 1).DefaultIfEmpty().Max();
            foreach (var trail in inputs)
            {
                while (trail[^1].Column < column - 1)
                {
                    trail.Add(Place(null, trail[^1].Column + 1, [trail[^1]]));
                }
            }

            trails[stage.Id] = [Place(stage, column, [.. inputs.Select(trail => trail[column - 1 - trail[0].Column])])];
        }

        var followers = columns.SelectMany(c => c).SelectMany(node => node.Inputs, (node, input) => (node, input))
            .ToLookup(edge => edge.input, edge => edge.node);
        columns.ForEach(column => Order(column, _ => []));
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            Enumerable.Reverse(columns).ToList().ForEach(column => Order(column, node => followers[node]));
            columns.ForEach(column => Order(column, node => node.Inputs));
        }

        return columns;

        Node Place(UpstreamStage? stage, int column, List<Node> inputs)
        {
            if (column == columns.Count)
            {
                columns.Add([]);
            }

            columns[column].Add(new(stage, column, inputs));
            return columns[column][^1];
        }
    }

    /// <summary>Sorts a column by the mean height of each node's neighbours, and spreads it evenly.</summary>
    private static void Order(List<Node> column, Func<Node, IEnumerable<Node>> neighbours)
    {
        List<Node> sorted = [.. column.OrderBy(node => neighbours(node).DefaultIfEmpty(node).Average(other => other.Height))];
        for (int i = 0; i < sorted.Count; i++)
        {
            column[i] = sorted[i];
            column[i].Height = (i + 0.5) / sorted.Count;
        }
    }

    /// <summary>A stage, or without one a place where edges pass through a column.</summary>
    internal sealed class Node(UpstreamStage? stage, int column, IReadOnlyList<Node> inputs)
    {
        public UpstreamStage? Stage => stage;

        public int Column => column;

        /// <summary>Nodes of the column before.</summary>
        public IReadOnlyList<Node> Inputs => inputs;

        /// <summary>From 0 at the top to 1 at the bottom.</summary>
        public double Height { get; set; }
    }
}
