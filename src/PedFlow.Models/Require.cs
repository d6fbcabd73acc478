using System.Runtime.CompilerServices;

namespace PedFlow.Models;

/// <summary>Argument checks that also reject NaN and infinity, which the framework's let through.</summary>
internal static class Require
{
    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) && value > 0
            ? value
            : throw new ArgumentOutOfRangeException(name, value, "The value must be positive and finite.");

    public static double InRange(
        double value, double min, double max, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= min && value <= max
            ? value
            : throw new ArgumentOutOfRangeException(
                name, value, FormattableString.Invariant($"The value must be in [{min}, {max}]."));

    /// <summary>A copy of output times that are finite, not negative and strictly increasing.</summary>
    public static double[] Times(IEnumerable<double> times)
    {
        double[] copy = [.. times];
        bool valid = copy.Length > 0 && copy[0] >= 0 && double.IsFinite(copy[^1]);
        for (int i = 1; i < copy.Length; i++)
        {
            valid &= copy[i - 1] < copy[i];
        }

        return valid
            ? copy
            : throw new ArgumentException("Give one or more finite times that increase from 0 or later.", nameof(times));
    }
}
