using PedFlow.Engine;
using PedFlow.Engine.Kinds;

namespace PedFlow.Figures.Report;

/// <summary>Draws the stages as inline SVG, one picture for each group that edges connect. Lengths are in CSS pixels.</summary>
internal static class StageGraph
{
    private const int Box = 32, Pitch = 39, Gap = 72, Padding = 7;

    /// <summary>A letter of the ids' monospaced font is no wider than this.</summary>
    private const double Letter = 6.7;

    public static void Write(Html html, IReadOnlyList<UpstreamStage> lineage, StageId? claims)
    {
        // The claims read nearly everything: their edges would tie all experiments into one knot.
        HashSet<StageId> claimed = [.. lineage.Where(stage => stage.Id == claims).SelectMany(stage => stage.Inputs)];
        string dots = claimed.Count > 0 ? $" Those with a dot also go into \"{claims}\"." : "";
        html.Paragraph($"Each stage is computed from those joined to its left side.{dots}");
        var components = GraphLayout.Components([.. lineage.Where(stage => stage.Id != claims)]);
        html.Line($"""<div class="graphs">""");
        foreach (var component in components.OrderBy(component => component.Count == 1))
        {
            Draw(html, GraphLayout.Columns(component), claimed);
        }

        html.Line($"</div>\n<details><summary>Settings of all {lineage.Count} stages</summary>");
        SettingsList.Write(html, lineage);
        html.Line($"</details>");
    }

    private static void Draw(Html html, List<List<GraphLayout.Node>> columns, HashSet<StageId> claimed)
    {
        int[] widths = [.. columns.Select(column => 2 * Padding + (int)(Letter * column.Max(node => Letters(node.Stage))))];
        int[] lefts = new int[columns.Count];
        for (int column = 0; column < lefts.Length; column++)
        {
            lefts[column] = column == 0 ? 1 : lefts[column - 1] + widths[column - 1] + Gap;
        }

        var (width, height) = (lefts[^1] + widths[^1] + 1, Pitch * columns.Max(column => column.Count));
        html.Line(
            $"""<div class="scroll"><svg width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="group">""");
        foreach (var node in columns.SelectMany(column => column))
        {
            var (left, right, y) = (lefts[node.Column], lefts[node.Column] + widths[node.Column], Y(node));
            html.Line($"<g>");
            foreach (int from in node.Inputs.Select(Y))
            {
                html.Line($"""<path d="M{left - Gap} {from}C{left - Gap / 2} {from} {left - Gap / 2} {y} {left} {y}"/>""");
            }

            if (node.Stage is not { } stage)
            {
                html.Line($"""<path d="M{left} {y}H{right}"/></g>""");
                continue;
            }

            string role = stage.Settings is FigureSettings ? "drawn" : "computed";
            html.Line($"""
                <rect class="{role}" x="{left}" y="{y - Box / 2}" width="{right - left}" height="{Box}" rx="4"/>
                <text class="id" x="{left + Padding}" y="{y - 2}">{stage.Id}</text>
                <text x="{left + Padding}" y="{y + 11}">{stage.Kind}{(claimed.Contains(stage.Id) ? " •" : "")}</text></g>
                """);
        }

        html.Line($"</svg></div>");

        int Y(GraphLayout.Node node) => (int)Math.Round(node.Height * height);

        static int Letters(UpstreamStage? stage) => stage is null ? 0 : Math.Max(stage.Id.Text.Length, stage.Kind.Length);
    }
}
