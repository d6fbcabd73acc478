using PedFlow.Engine.Kinds;
using ScottPlot;
using SkiaSharp;

namespace PedFlow.Figures.Drawing;

/// <summary>Lays a figure out from top to bottom (legend, rows of panels, note) and draws it. Lengths are in points.</summary>
internal sealed class Page
{
    private const float Margin = 4, Line = Lettering.Normal * Lettering.Leading, TickRoom = 5, BarWidth = 8, BarGap = 10;
    private const float Tallest = 4000, NarrowestPanel = 30;

    private readonly Figure figure;
    private readonly IReadOnlyList<Panel> panels;
    private readonly Lettering lettering;
    private readonly int perRow;
    private readonly Scale[] xs, ys;
    private readonly Scale? colors;
    private readonly float width;

    // The room that each column of panels needs on its left, for tick labels and the axis label.
    private readonly float[] gutters;
    private readonly SKSize size;

    public Page(Figure figure, float width, Lettering lettering)
    {
        (this.figure, panels, this.width, this.lettering) = (figure, figure.Panels, width, lettering);
        perRow = Math.Min(figure.PerRow, panels.Count);
        xs = Fit(panel => panel.X, panel => [.. panel.Series.Select(s => s.X), .. Level(panel, g => g.X)], 0.04);
        ys = Fit(panel => panel.Y, panel => [.. panel.Series.SelectMany(Heights), .. Level(panel, g => g.Y)], 0.06);
        colors = figure.Colors is null ? null : new(figure.Colors, panels.Select(panel => panel.Map?.Values ?? []), 0);

        // The gutters depend on the ticks and so on the panels' size, which depends on the gutters. Three rounds settle it.
        gutters = new float[perRow];
        size = new(width / perRow, (float)(figure.Aspect * width / perRow));
        for (int round = 0; round < 3; round++)
        {
            for (int i = 0; i < panels.Count; i++)
            {
                gutters[i % perRow] = Math.Max(round == 1 && i < perRow ? 0 : gutters[i % perRow], Gutter(i));
            }

            float panelWidth = (width - 2 * Margin - gutters.Sum() - RightRoom()) / perRow;
            size = panelWidth >= NarrowestPanel
                ? new(panelWidth, (float)(figure.Aspect * panelWidth))
                : throw new StageFailedException($"{perRow} panels and their labels do not fit in a row. Raise \"width\".");
        }
    }

    public SKPicture Record()
    {
        using var recorder = new SKPictureRecorder();
        float height = MathF.Ceiling(Draw(recorder.BeginRecording(new(0, 0, width, Tallest))));
        using var content = recorder.EndRecording();
        if (height > Tallest)
        {
            throw new StageFailedException(
                $"the figure would be {height / 72 * 25.4:F0} mm tall. Split it, or shorten its texts.");
        }

        var canvas = recorder.BeginRecording(new(0, 0, width, height));
        using var white = new SKPaint { Color = SKColors.White };
        canvas.DrawRect(0, 0, width, height, white);
        canvas.DrawPicture(content);
        return recorder.EndRecording();
    }

    private static IEnumerable<double[]> Heights(Series series) => series.Error is not { } errors
        ? [series.Y]
        :
        [
            series.Y,
            [.. series.Y.Zip(errors, (y, e) => y + e)],

            // The interval of a value that cannot be negative should not drag the axis below 0.
            [.. series.Y.Zip(errors, (y, e) => y >= 0 && y < e ? y : y - e)],
        ];

    private static IEnumerable<double[]> Level(Panel panel, Func<Guide, double?> at) =>
        [[.. panel.Guides.Where(guide => guide.Slope is null).Select(guide => at(guide) ?? double.NaN)]];

    private Scale[] Fit(Func<Panel, Axis> axisOf, Func<Panel, IEnumerable<double[]>> data, double margin)
    {
        var scales =
            panels.GroupBy(axisOf).ToDictionary(same => same.Key, same => new Scale(same.Key, same.SelectMany(data), margin));
        return [.. panels.Select(panel => scales[axisOf(panel)])];
    }

    private bool LabelsX(int i) => !panels[i].Bare && (i + perRow >= panels.Count || xs[i + perRow] != xs[i]);

    private bool LabelsY(int i) => !panels[i].Bare && (i % perRow == 0 || ys[i - 1] != ys[i]);

    private Tick[] XTicks(int i)
    {
        // A reader can count between numbers but not between names, so names are wrapped while there is room for each.
        if (panels[i].X.Names is { } names && size.Width / names.Count is >= 26 and var room)
        {
            var labels = names.Select(name => string.Join('\n', lettering.Wrap(name, Lettering.Small, room - 3)));
            return [.. labels.Select((label, position) => Tick.Major(position, label))];
        }

        return Printable(xs[i].Ticks(size.Width / Math.Max(26, Widest(xs[i].Ticks(size.Width / 26)) * 1.5 + 4)));
    }

    private Tick[] YTicks(Scale scale) => Printable(scale.Ticks(Math.Min(size.Height / 15, 4 + size.Height / 50)));

    private Tick[] Printable(Tick[] ticks) =>
        [.. ticks.Select(t => new Tick(t.Position, lettering.Printable(t.Label), t.IsMajor))];

    private float Widest(Tick[] ticks) =>
        ticks.Select(tick => lettering.Width(tick.Label, Lettering.Small)).DefaultIfEmpty().Max();

    private List<string> Upright(string label) => lettering.Wrap(label, Lettering.Normal, Math.Max(size.Height + 12, 60));

    private float AxisRoom(Scale scale, string label) => TickRoom + Widest(YTicks(scale)) + 3 + Upright(label).Count * Line;

    private float Gutter(int i) =>
        (LabelsY(i) ? AxisRoom(ys[i], panels[i].Y.Label) : 0) + (i % perRow == 0 ? 0 : LabelsY(i) ? 9 : 13);

    private float RightRoom() => colors is not null ? BarGap + BarWidth + AxisRoom(colors, figure.Colors?.Label ?? "")
        : panels[0].Bare ? 0
        : 6;

    private float Left(int column) => Margin + gutters[..(column + 1)].Sum() + column * size.Width;

    private float Draw(SKCanvas canvas)
    {
        float top = Margin + DrawLegends(canvas), barTop = float.NaN, barBottom = 0;
        for (int first = 0; first < panels.Count; first += perRow)
        {
            int[] row = [.. Enumerable.Range(first, Math.Min(perRow, panels.Count - first))];
            top += 3 + Line * row.Max(i => Across(panels[i].Title).Count);
            (barTop, barBottom) = (first == 0 ? top : barTop, top + size.Height);
            top += size.Height + row.Max(i => DrawPanel(canvas, i, SKRect.Create(new(Left(i % perRow), top), size)));
        }

        if (colors is not null)
        {
            float left = Left(perRow - 1) + size.Width + BarGap;
            using var bar = new PanelPlot(canvas, new(left, barTop, left + BarWidth, barBottom), colors, colors, lettering);
            bar.DrawColorBar(YTicks(colors));
            var label = Upright(figure.Colors?.Label ?? "");
            lettering.DrawUpwards(canvas, label, new(width - Margin - label.Count * Line, (barTop + barBottom) / 2));
        }

        var note = lettering.Wrap(figure.Note, Lettering.Small, width - 2 * Margin);
        lettering.Draw(canvas, note, new(Margin, top), Lettering.Small, SKTextAlign.Left, new SKColor(0x44, 0x44, 0x44));
        return top + note.Count * (Lettering.Small * Lettering.Leading) + (note.Count > 0 ? Margin : 0);
    }

    private List<string> Across(string text) => lettering.Wrap(text, Lettering.Normal, size.Width + 8);

    /// <returns>The height that they take.</returns>
    private float DrawLegends(SKCanvas canvas)
    {
        int count = Legend.IsAmbiguous(panels) ? perRow : 1;
        float height = 0;
        for (int column = 0; column < count; column++)
        {
            var (left, right) = (Left(column), Left(count == 1 ? perRow - 1 : column) + size.Width);
            var legend = new Legend(panels.Where((_, i) => i % count == column), right - left + 8, lettering);
            legend.Draw(canvas, (left + right) / 2, Margin);
            height = Math.Max(height, legend.Height);
        }

        return height > 0 ? height + 3 : 0;
    }

    /// <returns>The room that it needs below.</returns>
    private float DrawPanel(SKCanvas canvas, int i, SKRect area)
    {
        var panel = panels[i];
        using var plot = new PanelPlot(canvas, area, xs[i], ys[i], lettering);
        var ticks = XTicks(i);
        plot.Draw(panel, colors, Shown(ticks, LabelsX(i)), Shown(YTicks(ys[i]), LabelsY(i)));

        var title = Across(panel.Title);
        lettering.Draw(canvas, title, new(area.MidX, area.Top - 2 - title.Count * Line), Lettering.Normal, SKTextAlign.Center);
        if (LabelsY(i))
        {
            float left = area.Left - gutters[i % perRow] + (i % perRow == 0 ? 0 : 9);
            lettering.DrawUpwards(canvas, Upright(panel.Y.Label), new(left, area.MidY));
        }

        if (!LabelsX(i))
        {
            return 5;
        }

        var label = Across(panel.X.Label);
        float below = TickRoom + Line * ticks.Select(tick => tick.Label.Split('\n').Length).DefaultIfEmpty().Max();
        lettering.Draw(canvas, label, new(area.MidX, area.Bottom + below - 2), Lettering.Normal, SKTextAlign.Center);
        return below + label.Count * Line + Margin;

        static Tick[] Shown(Tick[] ticks, bool labelled) =>
            labelled ? ticks : [.. ticks.Select(t => new Tick(t.Position, "", t.IsMajor))];
    }
}
