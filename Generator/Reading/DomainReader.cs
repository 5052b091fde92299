using System.Globalization;
using Microsoft.CodeAnalysis;
using PiisDsl.Language;
using PiisDsl.Language.Models;

namespace PiisDsl.Generator.Reading;

/// <summary>Turns C# types and <c>[Between]</c> into domains.</summary>
internal static class DomainReader
{
    /// <summary>Every value of a type; null unless it is a bool, an enum, an integer, or a nullable one of these.</summary>
    public static Domain? OfType(ITypeSymbol type)
    {
        var plain = type.WithoutNullable();
        Domain? domain = plain switch
        {
            { SpecialType: SpecialType.System_Boolean } => new BooleanDomain(),
            INamedTypeSymbol { TypeKind: TypeKind.Enum } enumType => OfEnum(enumType),
            _ => OfInteger(plain),
        };
        return domain is null || plain.IsSameAs(type) ? domain : domain with { IsNullable = true };
    }

    /// <summary>The values of a part of the state or of a choice parameter; null if a problem was reported.</summary>
    /// <param name="unsupported">The kind of problem that an unsupported type is.</param>
    public static Domain? OfVariable(ISymbol variable, AttributeData? between, ModelProblemKind unsupported, ReadingContext context)
    {
        var type = variable.ValueType()!;
        var domain = OfType(type);
        if (variable.Name.Length == 0 || type.WithoutNullable().TypeKind == TypeKind.Error || between?.HasErrors() == true)
        {
            context.ReportIncomplete(variable);
            return null;
        }

        string typeName = type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);
        if (domain is null or EnumDomain { Members.Count: 0 })
        {
            string mend = domain is null ? MendFor(type, isChoice: variable is IParameterSymbol) : "give it a member";
            context.Report(unsupported, variable, $"'{variable.Name}' has the type '{typeName}', whose values cannot be listed; {mend}");
            return null;
        }

        if (between is not null)
            return Narrow(domain, between, typeName, context);
        if (domain is not IntegerDomain || type.WithoutNullable().SpecialType is SpecialType.System_Byte or SpecialType.System_SByte)
            return domain;
        context.Report(ModelProblemKind.MissingRange, variable, $"The integer '{variable.Name}' needs a range; add [Between(min, max)]");
        return null;
    }

    /// <summary>A constant of a supported type, in the form in which domains take values.</summary>
    public static long ToValue(object constant) =>
        constant is ulong large ? unchecked((long)large) : Convert.ToInt64(constant, CultureInfo.InvariantCulture);

    static string MendFor(ITypeSymbol type, bool isChoice)
    {
        const string UsePlainType = "use bool, an enum, an integer with [Between], or a nullable one of these";
        return type.Role() switch
        {
            TypeRole.Environment => "remove it, and let each action that needs the environment take it as a parameter",
            TypeRole.Template => "agents cannot refer to each other, so let them meet in a handler or in an [Environment]",
            _ when isChoice && type is { TypeKind: TypeKind.Class or TypeKind.Struct, DeclaringSyntaxReferences.IsEmpty: false } =>
                $"mark '{type.Name}' as an [Environment] if agents share it, or {UsePlainType}",
            _ => UsePlainType,
        };
    }

    static IntegerDomain? Narrow(Domain domain, AttributeData between, string typeName, ReadingContext context)
    {
        long min = ToValue(between.ConstructorArguments[0].Value!), max = ToValue(between.ConstructorArguments[1].Value!);
        string complaint;
        if (domain is not IntegerDomain whole)
            complaint = $"[Between] is for integers, and '{typeName}' is not one; remove it";
        else if (min > max)
            complaint = "The range is empty; write the least value first";
        else if (min < whole.Number(whole.Min) || max > whole.Number(whole.Max))
            complaint = $"The range does not fit '{typeName}'; keep it within {whole.Description}";
        else
            return whole with { Min = min, Max = max };

        context.Report(ModelProblemKind.BadRange, between.Location(), complaint);
        return null;
    }

    static EnumDomain OfEnum(INamedTypeSymbol type)
    {
        var members = type.GetMembers().OfType<IFieldSymbol>().Where(field => field.ConstantValue is not null)
            .Select(field => new EnumMember(field.Name, ToValue(field.ConstantValue!)));
        return new EnumDomain(type.DottedName(), members.ToValueList(), type.HasAttribute("System.FlagsAttribute"))
        {
            IsUnsigned64 = type.EnumUnderlyingType?.SpecialType == SpecialType.System_UInt64,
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
