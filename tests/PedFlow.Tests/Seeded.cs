using CsCheck;

namespace PedFlow.Tests;

/// <summary>Property tests whose every case comes from one fixed stream. CsCheck's own seed fixes only the first.</summary>
internal static class Seeded
{
    public static IEnumerable<T> Draw<T>(Gen<T> generator, int count)
    {
        var random = new PCG(stream: 1, seed: 1);
        for (int i = 0; i < count; i++)
        {
            yield return generator.Generate(random, null, out _);
        }
    }

    public static void Sample<T>(Gen<T> generator, int iterations, Action<T> property)
    {
        foreach (var (i, value) in Draw(generator, iterations).Index())
        {
            try
            {
                property(value);
            }
            catch (Exception error)
            {
                throw new InvalidOperationException($"Case {i} fails: {Check.Print(value)}", error);
            }
        }
    }
}
