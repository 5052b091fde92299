using Microsoft.CodeAnalysis;

namespace PiisDsl.Generator.Evaluation.Running;

/// <summary>A type whose values fit in one cell: bool, char, an integer of fixed size, an enum, or a Nullable of one.</summary>
internal readonly record struct Scalar(int Bits, bool IsSigned, bool IsNullable = false)
{
    public bool IsBoolean => Bits == 1;

    public bool IsUnsigned64 => Bits == 64 && !IsSigned;

    /// <summary>The type in which C# computes with values of this one.</summary>
    public Scalar Promoted => Bits is 8 or 16 ? new Scalar(32, true) : this;

    public long SignedMin => -1L << (Bits - 1);

    public static Scalar? Of(ITypeSymbol? type) => type switch
    {
        INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable =>
            Of(nullable.TypeArguments[0]) is { } inner ? inner with { IsNullable = true } : null,
        INamedTypeSymbol { EnumUnderlyingType: { } underlying } => Of(underlying),
        _ => type?.SpecialType switch
        {
            SpecialType.System_Boolean => new Scalar(1, false),
            SpecialType.System_SByte => new Scalar(8, true),
            SpecialType.System_Byte => new Scalar(8, false),
            SpecialType.System_Int16 => new Scalar(16, true),
            SpecialType.System_UInt16 or SpecialType.System_Char => new Scalar(16, false),
            SpecialType.System_Int32 => new Scalar(32, true),
            SpecialType.System_UInt32 => new Scalar(32, false),
            SpecialType.System_Int64 => new Scalar(64, true),
            SpecialType.System_UInt64 => new Scalar(64, false),
            _ => null,
        },
    };

    public static bool TryRead(object? constant, out long? value)
    {
        value = constant switch
        {
            bool flag => flag ? 1 : 0,
            ulong large => unchecked((long)large),
            char or sbyte or byte or short or ushort or int or uint or long => ((IConvertible)constant).ToInt64(null),
            _ => null,
        };
        return value is not null || constant is null;
    }

    /// <summary>What an unchecked conversion to this type gives.</summary>
    public long Wrap(long value) => IsSigned ? value << (64 - Bits) >> (64 - Bits) : ZeroExtend(value);

    public long ZeroExtend(long value) => value << (64 - Bits) >>> (64 - Bits);

    /// <summary>Whether a checked conversion to this type succeeds.</summary>
    public bool Holds(long value, Scalar source) => Wrap(value) == value && (value >= 0 || source.IsUnsigned64 == IsUnsigned64);

    public bool IsLess(long left, long right) => IsUnsigned64 ? unchecked((ulong)left < (ulong)right) : left < right;
}
