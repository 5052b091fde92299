using System.Globalization;

namespace PiisDsl.Language.Models;

/// <summary>
/// The values that a field, parameter or proposition can take. Every value travels as a <c>long?</c>: a bool as 0 or 1,
/// an enum as its underlying number, a <c>ulong</c> by its bits. Values are numbered by codes from 0, null first.
/// </summary>
internal abstract record Domain
{
    public bool IsNullable { get; init; }

    /// <summary>Its values name agents. Each evaluator has its own way to do that, and takes other values for plain numbers.</summary>
    public bool IsReference => this is ReferenceDomain;

    /// <summary>The type is <c>ulong</c> or an enum over it, so a negative value stands for a large one.</summary>
    public bool IsUnsigned64 { get; init; }

    /// <summary>It is an <c>int</c> or a <c>long</c> without <c>[Between]</c>. A check works on some other domain in its place.</summary>
    public bool IsUnbounded { get; init; }

    /// <summary>Its values number Guids, from 0 for the empty one.</summary>
    public bool IsGuid { get; init; }

    /// <summary>The bits that a code needs. A nullable type that fills 64 bits needs 65.</summary>
    public int Bits => IsNullable && LastValueCode == ulong.MaxValue ? 65 : BitLength(LastValueCode + NullCodes);

    /// <summary>The number of values, null included, capped at <see cref="long.MaxValue"/>.</summary>
    public long Count => LastValueCode >= long.MaxValue - 2 ? long.MaxValue : (long)(LastValueCode + NullCodes + 1);

    /// <summary>The highest code. It has a meaning only up to 64 <see cref="Bits"/>.</summary>
    public ulong LastCode => unchecked(LastValueCode + NullCodes);

    /// <summary>The values in words, for messages: "0..7", "the members of Mode".</summary>
    public abstract string Description { get; }

    protected abstract ulong LastValueCode { get; }

    ulong NullCodes => IsNullable ? 1UL : 0UL;

    public static string Format(Domain domain, long? value) => domain.Format(value);

    public static int BitLength(ulong value)
    {
        int bits = 0;
        for (; value != 0; value >>= 1)
            bits++;
        return bits;
    }

    public bool TryEncode(long? value, out ulong code)
    {
        code = 0;
        if (value is null)
            return IsNullable;
        bool isInside = TryEncodeValue(value.GetValueOrDefault(), out code);
        code += NullCodes;
        return isInside;
    }

    public long? Decode(ulong code) => code < NullCodes ? null : DecodeValue(code - NullCodes);

    /// <summary>The number that a value stands for, exact for signed and unsigned types alike.</summary>
    public decimal Number(long value) => IsUnsigned64 ? unchecked((ulong)value) : (decimal)value;

    /// <summary>The value as C# would write it, whatever the culture. It need not lie in the domain.</summary>
    public string Format(long? value) => value switch
    {
        null => "null",
        0 when IsGuid => "Guid.Empty",
        { } number => (IsGuid ? "guid " : "") + FormatValue(number),
    };

    protected abstract bool TryEncodeValue(long value, out ulong code);

    protected abstract long DecodeValue(ulong code);

    protected virtual string FormatValue(long value) => Number(value).ToString(CultureInfo.InvariantCulture);
}

internal sealed record BooleanDomain : Domain
{
    public override string Description => "false and true";

    protected override ulong LastValueCode => 1;

    protected override bool TryEncodeValue(long value, out ulong code) => (code = unchecked((ulong)value)) <= 1;

    protected override long DecodeValue(ulong code) => (long)code;

    protected override string FormatValue(long value) => value == 0 ? "false" : "true";
}

/// <summary>The integers from <paramref name="Min"/> to <paramref name="Max"/>, both included.</summary>
internal sealed record IntegerDomain(long Min, long Max) : Domain
{
    public static readonly IntegerDomain Guids = new(0, long.MaxValue) { IsUnbounded = true, IsGuid = true };

    public override string Description => $"{Format(Min)}..{Format(Max)}";

    protected override ulong LastValueCode => unchecked((ulong)(Max - Min));

    protected override bool TryEncodeValue(long value, out ulong code) => (code = unchecked((ulong)(value - Min))) <= LastValueCode;

    protected override long DecodeValue(ulong code) => unchecked(Min + (long)code);
}
