namespace PiisDsl.Tests.Generator.Evaluation;

/// <summary>A type that random code computes with.</summary>
/// <param name="Underlying">For an enum, its integer type.</param>
internal sealed record RandomType(string Name, Int128 Min, Int128 Max, RandomType? Underlying = null, bool IsNullable = false)
{
    public static readonly RandomType Bool = new("bool", 0, 1);
    public static readonly RandomType Int = new("int", int.MinValue, int.MaxValue);

    public static readonly RandomType[] Integers =
    [
        new("sbyte", sbyte.MinValue, sbyte.MaxValue), new("byte", 0, byte.MaxValue),
        new("short", short.MinValue, short.MaxValue), new("ushort", 0, ushort.MaxValue),
        Int, new("uint", 0, uint.MaxValue),
        new("long", long.MinValue, long.MaxValue), new("ulong", 0, ulong.MaxValue),
    ];

    public static readonly RandomType[] Enums = [.. Integers.Select(type => type with { Name = $"Enum_{type.Name}", Underlying = type })];

    public static readonly RandomType Char = new("char", 0, char.MaxValue);

    public bool IsBool => Name == Bool.Name;

    public bool IsEnum => Underlying is not null;

    public RandomType Plain => this with { IsNullable = false };

    public RandomType OrNull => this with { IsNullable = true };

    /// <summary>Small values, and those at the edges of the type.</summary>
    public Int128[] Samples => [.. new[] { 0, 1, 2, 3, 7, 33, 100, -1, -2, Min, Min + 1, Max - 1, Max }.Where(Holds).Distinct().Order()];

    /// <summary>C# has no operator for a ulong and a signed number.</summary>
    public bool MixesWith(RandomType other) => Int128.Min(Min, other.Min) >= 0 || Int128.Max(Max, other.Max) <= long.MaxValue;

    public string Literal(Int128 value) => IsBool ? (value == 0 ? "false" : "true") : FormattableString.Invariant($"(({Name})({value}))");

    public override string ToString() => IsNullable ? $"{Name}?" : Name;

    bool Holds(Int128 value) => value >= Min && value <= Max;
}
