using CsCheck;

namespace PromptGen.Tests.Support;

/// <summary>Draws every case from one fixed seed. CsCheck's own sampling seeds only its first case.</summary>
internal static class Seeded
{
    /// <summary>Set PROMPTGEN_SEED to look at other cases.</summary>
    public static uint Seed { get; } =
        uint.TryParse(Environment.GetEnvironmentVariable("PROMPTGEN_SEED"), out var seed) ? seed : 1;

    public static Gen<T> Pick<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(index => values[index]);

    public static List<T> Draw<T>(Gen<T> source, int count)
    {
        var random = new PCG(1, Seed);
        return [.. Enumerable.Range(0, count).Select(index => source.Generate(random, null, out _))];
    }

    public static void Check<T>(Gen<T> source, int count, Action<T> check) => Draw(source, count).ForEach(check);
}
