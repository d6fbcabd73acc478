using CsCheck;

namespace PedFlow.Models.Tests;

/// <summary>
/// Random scenarios for property tests, rich in the extremes: zero speeds, empty and full cells, rings of one cell.
/// </summary>
internal static class Generate
{
    private static readonly Gen<double> Share = Gen.OneOf(
        Gen.Int[0, 1000].Select(i => i / 1000.0), Gen.Bool.Select(full => full ? 1.0 : 0));

    public static readonly Gen<Scenario> Rings =
        from cells in Gen.OneOf(Gen.Int[1, 9], Gen.Int[10, 130])
        from right in Share.Array[cells]
        from left in Share.Array[cells]
        from c in Share.Array[4]
        from steps in Gen.Int[1, 12]
        select Scenarios.Ring(right, left, new(c[0], c[1], c[2], c[3]), 0, steps / 2.0);

    /// <summary>
    /// Checks a property on the same cases in every run. CsCheck's own seed fixes only the first of its cases.
    /// </summary>
    public static void ForAll<T>(this Gen<T> generator, int cases, Action<T> property)
    {
        var random = new PCG(1, 2026);
        for (int i = 0; i < cases; i++)
        {
            generator.Sample(property, seed: new PCG(1, random.Next64()).ToString(), iter: 1, threads: 1);
        }
    }
}
