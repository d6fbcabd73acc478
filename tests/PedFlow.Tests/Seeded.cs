using CsCheck;

namespace PedFlow.Tests;

/// <summary>Property tests whose every case comes from one fixed stream. CsCheck's own seed fixes only the first.</summary>
internal static class Seeded
{
    public static void Sample<T>(Gen<T> generator, int iterations, Action<T> property)
    {
        var random = new PCG(stream: 1, seed: 1);
        for (int i = 0; i < iterations; i++)
        {
            var value = generator.Generate(random, null, out _);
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
