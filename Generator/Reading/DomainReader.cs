using System.Globalization;

namespace PiisDsl.Generator.Reading;

/// <summary>Turns C# types and <c>[Between]</c> into domains.</summary>
internal static class DomainReader
{
    /// <summary>Every value of a type; null unless it is a bool, an enum, an integer, a Guid, or a nullable one of these.</summary>
    public static Domain? OfType(ITypeSymbol type)
    {
        var plain = type.WithoutNullable();
        Domain? domain = plain switch
        {
            { SpecialType: SpecialType.System_Boolean } => new BooleanDomain(),
            INamedTypeSymbol { TypeKind: TypeKind.Enum } enumType => OfEnum(enumType),
            _ when IsGuid(plain) => IntegerDomain.Guids,
            _ => OfInteger(plain),
        };
        return domain is null || plain.IsSameAs(type) ? domain : domain with { IsNullable = true };
    }

    public static bool IsGuid(ITypeSymbol? type) =>
        type?.WithoutNullable() is INamedTypeSymbol { Name: "Guid" } named && named.DottedName() == "System.Guid";

    /// <summary>The same without a bound, if these are all the values of an <c>int</c> or a <c>long</c>; otherwise null.</summary>
    public static Domain? Unbounded(Domain domain) =>
        domain.IsGuid || domain is IntegerDomain(int.MinValue, int.MaxValue) or IntegerDomain(long.MinValue, long.MaxValue)
            ? domain with { IsUnbounded = true }
            : null;

    /// <summary>A constant of a supported type, in the form in which domains take values.</summary>
    public static long ToValue(object constant) =>
        constant is ulong large ? unchecked((long)large) : Convert.ToInt64(constant, CultureInfo.InvariantCulture);

    /// <summary>The range that <c>[Between]</c> gives; null if a problem was reported.</summary>
    public static IntegerDomain? Narrow(IntegerDomain whole, AttributeData between, ITypeSymbol type, ReadingContext context)
    {
        long min = ToValue(between.ConstructorArguments[0].Value!), max = ToValue(between.ConstructorArguments[1].Value!);
        string complaint;
        if (min > max)
            complaint = "The range is empty; write the least value first";
        else if (min < whole.Number(whole.Min) || max > whole.Number(whole.Max))
            complaint = $"The range does not fit '{type.ShortName()}'; keep it within {whole.Description}";
        else
            return whole with { Min = min, Max = max };

        context.Report(ModelProblemKind.BadRange, between.Location(), complaint);
        return null;
    }

    static EnumDomain OfEnum(INamedTypeSymbol type)
    {
        var members = type.GetMembers().OfType<IFieldSymbol>().Where(field => field.ConstantValue is not null)
            .Select(field => new EnumMember(field.Name, ToValue(field.ConstantValue!))).ToValueList();
        var numbers = OfInteger(type.EnumUnderlyingType!);
        bool isFlags = type.HasAttribute("System.FlagsAttribute");
        bool hasSignFlag = isFlags && numbers?.Min < 0 && members.Any(member => member.Value < 0);
        return new EnumDomain(type.DottedName(), members, isFlags)
        {
            IsUnsigned64 = numbers?.IsUnsigned64 == true,
            SignBit = hasSignFlag ? numbers!.Bits - 1 : EnumDomain.HighestBit,
        };
    }

    static IntegerDomain? OfInteger(ITypeSymbol type) => type.SpecialType switch
    {
        SpecialType.System_SByte => new(sbyte.MinValue, sbyte.MaxValue),
        SpecialType.System_Byte => new(0, byte.MaxValue),
        SpecialType.System_Int16 => new(short.MinValue, short.MaxValue),
        SpecialType.System_UInt16 => new(0, ushort.MaxValue),
        SpecialType.System_Int32 => new(int.MinValue, int.MaxValue),
        SpecialType.System_UInt32 => new(0, uint.MaxValue),
        SpecialType.System_Int64 or SpecialType.System_IntPtr => new(long.MinValue, long.MaxValue),
        SpecialType.System_UInt64 or SpecialType.System_UIntPtr => new(0, ToValue(ulong.MaxValue)) { IsUnsigned64 = true },
        _ => null,
    };
}
