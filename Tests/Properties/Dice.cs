using CsCheck;

namespace PiisDsl.Tests.Properties;

/// <summary>
/// Draws from CsCheck's generators with a fixed seed. Its own <c>Sample</c> seeds only the first case, so no two runs would be alike.
/// </summary>
internal sealed class Dice(uint stream, ulong seed)
{
    readonly PCG random = new(stream, (seed + 1) * 0x9E3779B97F4A7C15);

    public int Between(int least, int greatest) => Draw(Gen.Int[least, greatest]);

    public int Below(int count) => Between(0, count - 1);

    public bool Percent(int chance) => Below(100) < chance;

    public T OneOf<T>(params IReadOnlyList<T> options) => options[Below(options.Count)];

    T Draw<T>(Gen<T> generator) => generator.Generate(random, null, out _);
}
