using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;

namespace PiisDsl.Generator.Lowering.Awaits;

/// <summary>The values that something may have. With <paramref name="Min"/> above <paramref name="Max"/>, it is no number.</summary>
/// <param name="Within">A domain that has all of them, if one is known.</param>
internal readonly record struct Interval(long Min, long Max, bool MayBeNull = false, Domain? Within = null)
{
    public static readonly Interval None = new(long.MaxValue, long.MinValue);
    public static readonly Interval All = new(long.MinValue, long.MaxValue, MayBeNull: true);
    public static readonly Interval Truth = new(0, 1);

    public bool HasNumbers => Min <= Max;

    public static Interval Of(long? value) => value is { } number ? new(number, number) : None with { MayBeNull = true };

    public static Interval Of(IntegerType type) => type.IsUnsigned64
        ? All with { MayBeNull = false }
        : type.IsSigned ? new(type.SignedMin(), ~type.SignedMin()) : new(0, type.Wrap(-1));

    public static Interval Of(Domain domain)
    {
        var plain = domain with { IsNullable = false };
        var numbers = plain switch
        {
            EnumDomain { IsFlags: true } flags when flags.Members.Any(member => member.Value < 0) => All,
            IntegerDomain range => range.Min <= range.Max ? new(range.Min, range.Max) : All,
            _ => new Interval(plain.Decode(0)!.Value, plain.Decode((ulong)plain.Count - 1)!.Value),
        };
        return numbers with { MayBeNull = domain.IsNullable, Within = plain };
    }

    public static Interval Apply(Compute compute, Interval left, Interval right)
    {
        var whole = Of(compute.Type);
        bool isExact = !compute.Type.IsUnsigned64 || (left.Min >= 0 && right.Min >= 0);
        var numbers = !left.HasNumbers || !right.HasNumbers ? None
            : isExact && Bounds(compute.Operator, left, right) is var (least, greatest) && least >= whole.Min && greatest <= whole.Max
                ? new Interval((long)least, (long)greatest)
                : whole;
        return numbers with { MayBeNull = left.MayBeNull || right.MayBeNull };
    }

    public Interval CastTo(IntegerType type) =>
        !HasNumbers || (Min >= Of(type).Min && Max <= Of(type).Max) ? this : Of(type) with { MayBeNull = MayBeNull };

    public Interval Join(Interval other) => new(
        Math.Min(Min, other.Min),
        Math.Max(Max, other.Max),
        MayBeNull || other.MayBeNull,
        other.LiesIn(Within) ? Within : LiesIn(other.Within) ? other.Within : null);

    public bool LiesIn(Domain? domain) =>
        domain is not null && (!HasNumbers || domain == Within || (Min == Max && domain.TryEncode(Min, out _)));

    /// <summary>Those of the values that stand in a relation to some value of another interval.</summary>
    public Interval Where(Relation relation, Interval other) => relation switch
    {
        Relation.Equal => Between(other.Min, other.Max) with { MayBeNull = MayBeNull && other.MayBeNull },
        Relation.NotEqual when other.MayBeNull => other.HasNumbers ? this : this with { MayBeNull = false },
        Relation.NotEqual when other.Min == other.Max && Min == other.Min => Between(Min + 1m, Max) with { MayBeNull = MayBeNull },
        Relation.NotEqual when other.Min == other.Max && Max == other.Min => Between(Min, Max - 1m) with { MayBeNull = MayBeNull },
        Relation.NotEqual => this,
        Relation.Less => Between(Min, other.Max - 1m),
        Relation.LessOrEqual => Between(Min, other.Max),
        Relation.Greater => Between(other.Min + 1m, Max),
        Relation.GreaterOrEqual => Between(other.Min, Max),
        _ => throw new ArgumentOutOfRangeException(nameof(relation)),
    };

    Interval Between(decimal least, decimal greatest)
    {
        (least, greatest) = (Math.Max(least, Min), Math.Min(greatest, Max));
        return least <= greatest ? new((long)least, (long)greatest, false, Within) : None;
    }

    /// <summary>Of the exact result; null if none are known.</summary>
    static (decimal Least, decimal Greatest)? Bounds(Operator kind, Interval left, Interval right)
    {
        bool areSmall = new[] { left.Min, left.Max, right.Min, right.Max }.All(bound => bound is >= int.MinValue and <= uint.MaxValue);
        bool areNatural = left.Min >= 0 && right.Min >= 0;
        bool isShortShift = left.Min >= 0 && right is { Min: >= 0, Max: < 32 };
        return kind switch
        {
            Operator.Add => ((decimal)left.Min + right.Min, (decimal)left.Max + right.Max),
            Operator.Subtract => ((decimal)left.Min - right.Max, (decimal)left.Max - right.Min),
            Operator.Multiply when areSmall => Corners(left, right, (one, other) => one * other),
            Operator.Divide when right.Min > 0 => Corners(left, right, (one, other) => decimal.Truncate(one / other)),
            Operator.Remainder when right is { Min: >= 0, Max: > 0 } =>
                (Math.Max(Math.Min(left.Min, 0), 1 - right.Max), Math.Min(Math.Max(left.Max, 0), right.Max - 1)),
            Operator.And when areNatural => (0, Math.Min(left.Max, right.Max)),
            Operator.And when left.Min >= 0 || right.Min >= 0 => (0, left.Min >= 0 ? left.Max : right.Max),
            Operator.Or or Operator.ExclusiveOr when areNatural && areSmall =>
                (0, (1L << Domain.BitLength((ulong)(left.Max | right.Max))) - 1),
            Operator.LeftShift when isShortShift && areSmall => (left.Min << (int)right.Min, left.Max << (int)right.Max),
            Operator.RightShift or Operator.UnsignedRightShift when isShortShift =>
                (left.Min >> (int)right.Max, left.Max >> (int)right.Min),
            _ => null,
        };
    }

    static (decimal, decimal) Corners(Interval left, Interval right, Func<decimal, decimal, decimal> apply)
    {
        decimal[] all = [apply(left.Min, right.Min), apply(left.Min, right.Max), apply(left.Max, right.Min), apply(left.Max, right.Max)];
        return (all.Min(), all.Max());
    }
}
