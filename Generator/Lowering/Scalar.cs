using PiisDsl.Language.Programs;

namespace PiisDsl.Generator.Lowering;

/// <summary>A type that is one number: bool, char, an integer of fixed size, an enum, a Guid, or a Nullable of one.</summary>
internal readonly record struct Scalar(IntegerType Integer, bool IsNullable = false)
{
    public static readonly IntegerType Boolean = new(1, false);
    public static readonly IntegerType Int32 = new(32, true);

    public bool IsBoolean => Integer == Boolean;

    /// <summary>The type in which C# computes with values of this one.</summary>
    public IntegerType Promoted => Integer.Bits is 8 or 16 ? Int32 : Integer;

    public static Scalar? Of(ITypeSymbol? type) => type switch
    {
        INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable =>
            Of(nullable.TypeArguments[0]) is { } inner ? inner with { IsNullable = true } : null,
        INamedTypeSymbol { EnumUnderlyingType: { } underlying } => Of(underlying),
        _ when DomainReader.IsGuid(type) => new Scalar(new(64, true)),
        _ => IntegerOf(type?.SpecialType) is { } integer ? new Scalar(integer) : null,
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

    static IntegerType? IntegerOf(SpecialType? type) => type switch
    {
        SpecialType.System_Boolean => Boolean,
        SpecialType.System_SByte => new(8, true),
        SpecialType.System_Byte => new(8, false),
        SpecialType.System_Int16 => new(16, true),
        SpecialType.System_UInt16 or SpecialType.System_Char => new(16, false),
        SpecialType.System_Int32 => Int32,
        SpecialType.System_UInt32 => new(32, false),
        SpecialType.System_Int64 => new(64, true),
        SpecialType.System_UInt64 => new(64, false),
        _ => null,
    };
}
