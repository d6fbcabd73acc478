using MathNet.Numerics.Statistics;
using PedFlow.Models;

namespace PedFlow.Stages.Corridor;

/// <summary>
/// How far a fit carries over to other recordings. The boxes of one recording are not independent, so whole ones are drawn.
/// </summary>
internal sealed class Resampling(IReadOnlyList<SpeedMoments> recordings, LawSearch search)
{
    public const double Level = 0.95;

    /// <summary>Percentile intervals from refitting to recordings drawn with replacement.</summary>
    public (Bounds C0, Bounds A, Bounds JamDensity) Bootstrap(int resamples, ulong seed, Action<int, Action<int>> forEach)
    {
        var laws = new SpeedLaw[resamples];
        forEach(resamples, index =>
        {
            var random = new SeededRandom((long)seed, index);
            laws[index] = search.Best(SpeedMoments.Sum(recordings.Select(_ => recordings[random.NextIndex(recordings.Count)])));
        });
        return (
            Interval(law => law.C0),
            Interval(law => law.A),
            Interval(law => search.IsAtHighest(law) ? double.PositiveInfinity : law.JamDensity));

        // Order statistics, since nothing can be interpolated towards an infinite value.
        Bounds Interval(Func<SpeedLaw, double> parameter)
        {
            double[] values = [.. laws.Select(parameter).Order()];
            int tail = Math.Max(1, (int)Math.Round(resamples * (1 - Level) / 2));
            return new(
                SortedArrayStatistics.OrderStatistic(values, tail),
                SortedArrayStatistics.OrderStatistic(values, resamples + 1 - tail));
        }
    }

    /// <summary>
    /// The RMS error on each recording of the law, and of the one constant speed, that fit all the others best.
    /// </summary>
    public (double Law, double Constant) LeaveOneOut()
    {
        double law = 0, constant = 0, seconds = 0;
        for (int i = 0; i < recordings.Count; i++)
        {
            var (unseen, others) = (recordings[i], SpeedMoments.Sum(recordings.Where((_, index) => index != i)));
            law += unseen.Seconds * unseen.MeanSquare(search.Best(others));
            constant += unseen.Seconds * unseen.MeanSquare(others.MeanSpeed);
            seconds += unseen.Seconds;
        }

        return (Math.Sqrt(law / seconds), Math.Sqrt(constant / seconds));
    }
}
