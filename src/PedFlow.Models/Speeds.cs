namespace PedFlow.Models;

/// <summary>The four walking speeds of §2, in m/s. None is negative, and c0 need not be the largest.</summary>
public readonly record struct Speeds
{
    /// <summary>Takes the four speeds, in m/s.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A speed is negative or not finite.</exception>
    public Speeds(double c0, double c1, double c2, double c3) =>
        (C0, C1, C2, C3) = (Checked(c0, nameof(c0)), Checked(c1, nameof(c1)), Checked(c2, nameof(c2)), Checked(c3, nameof(c3)));

    /// <summary>The speed with no opposing pedestrian in the walker's cell or the next.</summary>
    public double C0 { get; }

    /// <summary>The speed with an opposing pedestrian in the walker's cell only.</summary>
    public double C1 { get; }

    /// <summary>The speed with an opposing pedestrian in the next cell only.</summary>
    public double C2 { get; }

    /// <summary>The speed with opposing pedestrians in both cells.</summary>
    public double C3 { get; }

    /// <summary>The largest of the four.</summary>
    public double Max => Math.Max(Math.Max(C0, C1), Math.Max(C2, C3));

    /// <summary>The speeds (5.2) for a slowdown of strength <paramref name="a"/>: c1 = c2 = c0/a and c3 = c0/2a.</summary>
    public static Speeds WithSlowdown(double c0, double a) => a > 0
        ? new(c0, c0 / a, c0 / a, c0 / (2 * a))
        : throw new ArgumentOutOfRangeException(nameof(a), a, "The slowdown must be positive.");

    private static double Checked(double speed, string name) => double.IsFinite(speed) && speed >= 0
        ? Math.Abs(speed) // −0 would turn the time between hops into −∞.
        : throw new ArgumentOutOfRangeException(name, speed, "A speed must be finite and not negative.");
}
