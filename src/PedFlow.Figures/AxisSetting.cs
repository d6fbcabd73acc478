using PedFlow.Engine.Kinds;
using PedFlow.Engine.Settings;
using PedFlow.Figures.Drawing;

namespace PedFlow.Figures;

[Doc("An axis: its label, or {label, min, max, log}.")]
internal sealed record AxisSetting
{
    [Doc("The quantity and its unit."), Shorthand]
    public string? Label { get; init; }

    [Doc("The lower end. Without it, the data decide."), Within(-1e100, 1e100)]
    public double? Min { get; init; }

    [Doc("The upper end. Without it, the data decide."), Within(-1e100, 1e100)]
    public double? Max { get; init; }

    [Doc("A logarithmic scale, which leaves out values that are not positive.")]
    public bool? Log { get; init; }

    /// <summary>The axis with whatever this setting says in place of its own.</summary>
    public Axis Over(Axis axis) =>
        axis with { Label = Label ?? axis.Label, Min = Min ?? axis.Min, Max = Max ?? axis.Max, Log = Log ?? axis.Log };

    /// <summary>Checks the setting, together with what it inherits from <paramref name="outer"/>.</summary>
    public void Check(IStageCheck check, string setting, AxisSetting? outer = null, bool linear = false)
    {
        var axis = Over((outer ?? new()).Over(new("")));
        if (axis.Min >= axis.Max)
        {
            check.Problem(setting, $"\"{setting}\" has min {axis.Min}, which must be below its max {axis.Max}.");
        }

        if (axis.Log && linear)
        {
            check.Problem(setting, $"\"{setting}\" cannot be logarithmic in this figure. Leave out \"log\".");
        }
        else if (axis.Log && (axis.Min < 1e-100 || axis.Max < 1e-100))
        {
            check.Problem(
                setting, $"\"{setting}\" is logarithmic, so it cannot end at {axis.Min ?? axis.Max}. Use 1e-100 or more.");
        }
    }
}

/// <summary>Which panels have one vertical scale, if their axes have the same label and limits.</summary>
internal enum Sharing
{
    All,
    Row,

    /// <summary>All but the first, which often shows a much taller start.</summary>
    AfterFirst,
    None,
}

internal static class SharingExtensions
{
    /// <summary>The <see cref="Axis.Group"/> of a panel.</summary>
    public static int Group(this Sharing sharing, int panel, int perRow) => sharing switch
    {
        Sharing.All => 0,
        Sharing.Row => panel / perRow,
        Sharing.AfterFirst => Math.Min(panel, 1),
        _ => panel,
    };
}
