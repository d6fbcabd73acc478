using PedFlow.Engine;
using PedFlow.Engine.Kinds;
using PedFlow.Engine.Settings;
using PedFlow.Models;
using PedFlow.Stages.Tables;

namespace PedFlow.Stages.Simulation;

[Doc("The L1 distance between two models' densities at the times they share, and how much of it sampling alone would give.")]
internal sealed record DiscrepancySettings
{
    [Doc("The stage that is taken as right. Relative distances are shares of its mass.")]
    [From("ca-ensemble", "mesoscopic", "cluster-closure", "pde")]
    public required StageId Reference { get; init; }

    [Doc("The stage to compare with it, on any grid."), From("ca-ensemble", "mesoscopic", "cluster-closure", "pde")]
    public required StageId Candidate { get; init; }
}

internal sealed class DiscrepancyKind : StageKind<DiscrepancySettings>
{
    public static readonly string[] Columns =
        ["t", "l1_right", "l1_left", "relative_right", "relative_left", "noise_right", "noise_left"];

    private const double SecondsPerRow = 4e-7;

    public override string Name => "discrepancy";

    protected override void Check(DiscrepancySettings settings, IStageCheck check)
    {
        var reference = (ModelSettings)check.SettingsOf(settings.Reference);
        var candidate = (ModelSettings)check.SettingsOf(settings.Candidate);
        double LengthOf(ModelSettings model) => ((InitialDataSettings)check.SettingsOf(model.Initial)).Length;
        string both = $"\"{settings.Reference}\" and \"{settings.Candidate}\"";
        if (LengthOf(reference) != LengthOf(candidate))
        {
            check.Problem("candidate", $"the corridors of {both} are {LengthOf(reference)} m and {LengthOf(candidate)} m long. "
                + "Start both from initial data of one length.");
        }

        double[] first = reference.Times.Values(), second = candidate.Times.Values();
        if (first.Length > 0 && second.Length > 0 && !Array.Exists(first, time => Array.BinarySearch(second, time) >= 0))
        {
            check.Problem("candidate", $"{both} have no output time in common. Add one to their \"times\".");
        }

        check.ExpectSeconds(((double)first.Length * reference.Cells + (double)second.Length * candidate.Cells) * SecondsPerRow);
    }

    protected override void Run(DiscrepancySettings settings, IStageContext context)
    {
        var reference = DensityTable.Read(context.Input(settings.Reference));
        var candidate = DensityTable.Read(context.Input(settings.Candidate));
        var rows = reference.Times.Where(t => candidate.IndexOf(t) >= 0)
            .Select(t => (t, Right: Compare(reference, candidate, t, "right"), Left: Compare(reference, candidate, t, "left")))
            .ToList();
        using var table = new TableWriter(context.Create(), Columns);
        foreach (var (time, right, left) in rows)
        {
            table.Row(time, right.L1, left.L1, right.Relative, left.Relative, right.Noise, left.Noise);
        }

        context.Summarize("mean_l1_right", rows.Average(row => row.Right.L1));
        context.Summarize("mean_l1_left", rows.Average(row => row.Left.L1));
        context.Summarize("last_l1_right", rows[^1].Right.L1);
        context.Summarize("last_l1_left", rows[^1].Left.L1);
    }

    private static (double L1, double Relative, double Noise) Compare(
        DensityTable reference, DensityTable candidate, double t, string column)
    {
        // The first and the last cell centre are equally far from the corridor's ends.
        double length = reference.Centres[0] + reference.Centres[^1];
        Profile ProfileOf(DensityTable table, string name) => table.Has(name)
            ? Profile.OnGrid(new(length, table.Centres.Count), table.Profile(name, table.IndexOf(t)))
            : Profile.FromBlocks(length, []);

        var expected = ProfileOf(reference, column);
        double l1 = Profile.L1Distance(expected, ProfileOf(candidate, column)), mass = expected.Mass;
        double noise = Profile.SamplingNoise(ProfileOf(reference, $"{column}_se"), ProfileOf(candidate, $"{column}_se"));
        return (l1, l1 == 0 ? 0 : mass > 0 ? l1 / mass : double.NaN, noise);
    }
}
