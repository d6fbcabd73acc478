using System.Diagnostics;
using PedFlow.Engine;
using PedFlow.Engine.Kinds;
using PedFlow.Models;

namespace PedFlow.Stages.Claims;

/// <summary>Evaluates measures that <see cref="MeasureCheck"/> has passed, on the inputs of one running stage.</summary>
internal sealed class Measurer(IStageContext context)
{
    private const int ShareResolution = 500;

    private readonly Dictionary<StageId, SampledDensity> densities = [];
    private readonly Dictionary<Speeds, double> shares = [];

    /// <summary>One estimate for each time, or a single one if the measure sums up its times or has none.</summary>
    public Estimate[] Evaluate(Measure measure)
    {
        var estimates = Term(measure);
        if (measure.Minus is { } minus)
        {
            estimates = Pair(estimates, Evaluate(minus.Inside(measure)), pair => pair[0] - pair[1]);
        }

        return measure.DividedBy is { } divisor
            ? Pair(estimates, Evaluate(divisor.Inside(measure)), pair => pair[0] / pair[1])
            : estimates;
    }

    // Time by time; a single value goes with each of the other side's.
    private static Estimate[] Pair(Estimate[] first, Estimate[] second, Func<double[], double> formula) =>
    [
        .. (second.Length > first.Length ? second : first).Select((longer, i) =>
            Estimate.Combine(longer.Time, [first[i % first.Length], second[i % second.Length]], formula)),
    ];

    private Estimate[] Term(Measure measure)
    {
        Speeds speeds = measure.Speeds?.Resolve(context) ?? default;
        if (measure.Metric == Metric.NonhyperbolicShare)
        {
            double share = shares.TryGetValue(speeds, out double known) ? known
                : shares[speeds] = Hyperbolicity.NonhyperbolicShare(speeds, ShareResolution);
            return [new(double.NaN, [share])];
        }

        SampledDensity[] stages =
            [.. measure.Stages().Select(id => densities.GetValueOrDefault(id) ?? (densities[id] = new(context.Input(id))))];
        int redraws = measure.Metric != Metric.Noise && stages.Any(stage => stage.IsSampled) ? Estimate.Redraws : 0;
        Estimate[] each =
        [
            .. measure.TimesAmong(stages.Select(stage => stage.Table.Times)).Select(time =>
                new Estimate(time,
                    [.. Enumerable.Range(0, redraws + 1).Select(draw => At(measure, stages, speeds, time, draw))])),
        ];
        return measure.OverTime switch
        {
            TimeSummary.Mean => [Estimate.Combine(double.NaN, each, Metrics.Mean)],
            TimeSummary.Min => [Estimate.Combine(double.NaN, each, values => values.Aggregate(Math.Min))],
            TimeSummary.Max => [Estimate.Combine(double.NaN, each, values => values.Aggregate(Math.Max))],
            _ => each,
        };
    }

    private double At(Measure measure, SampledDensity[] stages, Speeds speeds, double time, int draw)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var (measured, reference) = (stages[0], stages[^1]);
        double bin = measure.Metric == Metric.Noise ? 0 : measure.Bin ?? 0;
        return measure switch
        {
            { Metric: Metric.SmallestDiscriminant } =>
                Cells(measured, "right").Zip(Cells(measured, "left"), (p, m) => Hyperbolicity.Discriminant(speeds, p, m)).Min(),
            { Direction: MeasuredDirection.Both } => (Of("right") + Of("left")) / 2,
            { Direction: MeasuredDirection.Left } => Of("left"),
            _ => Of("right"),
        };

        double Of(string way) => measure.Metric switch
        {
            Metric.L1 => Profile.L1Distance(ProfileOf(reference, way), ProfileOf(measured, way)),
            Metric.RelativeL1 => Relative(ProfileOf(reference, way), ProfileOf(measured, way)),
            Metric.Noise => Profile.SamplingNoise(ProfileOf(reference, $"{way}_se"), ProfileOf(measured, $"{way}_se")),
            Metric.Mass => measured.Mass(way, measure.Region, time, draw),
            Metric.Share => measured.Mass(way, measure.Region, time, draw) / measured.Mass(way, region: null, time, draw: 0),
            Metric.Peak => Cells(measured, way).Max(),
            Metric.TotalVariation => Metrics.TotalVariation(Cells(measured, way)),
            Metric.BackFront => Metrics.BackFront(Cells(measured, way), measured.Length, walksRight: way == "right"),
            Metric.Contrast => Metrics.Contrast(Cells(measured, way)),
            _ => throw new UnreachableException(),
        };

        double[] Cells(SampledDensity stage, string column) => stage.Cells(column, time, draw, bin);

        Profile ProfileOf(SampledDensity stage, string column) => stage.ProfileOf(Cells(stage, column));

        static double Relative(Profile expected, Profile found) => Profile.L1Distance(expected, found) / expected.Mass;
    }
}
