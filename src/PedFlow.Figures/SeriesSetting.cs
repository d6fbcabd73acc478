using PedFlow.Engine.Settings;
using PedFlow.Figures.Drawing;

namespace PedFlow.Figures;

/// <summary>The settings that say how a series looks.</summary>
internal abstract record SeriesSetting
{
    [Doc("Its entry in the legend.")]
    public string? Label { get; init; }

    [Doc("Its colour. Without it, each label gets the next one.")]
    public Hue? Color { get; init; }

    [Doc("The pattern of its line.")]
    public Stroke Line { get; init; } = Stroke.Solid;

    [Doc("The mark on each of its points.")]
    public Marker? Marker { get; init; }
}

/// <summary>Hands out one figure's colours and markers, so that a label looks the same in every panel.</summary>
internal sealed class Palette(IEnumerable<SeriesSetting> all)
{
    private static readonly Marker[] Markers = [Marker.Circle, Marker.Square, Marker.Triangle, Marker.Diamond];
    private readonly Hue[] free = [.. Enum.GetValues<Hue>().OrderBy(hue => all.Any(series => series.Color == hue))];
    private readonly Numbering markers = new(), hues = new();

    /// <param name="series">What the user chose.</param>
    /// <param name="label">The series' label, or what else tells it from the others.</param>
    /// <param name="marked">Whether it has markers unless the user says otherwise.</param>
    public Style StyleOf(SeriesSetting series, string label, bool marked) => new(
        series.Color ?? free[hues.Of(label) % free.Length],
        series.Line,
        series.Marker ?? (marked || series.Line == Stroke.None ? Markers[markers.Of(label) % Markers.Length] : Marker.None));
}
