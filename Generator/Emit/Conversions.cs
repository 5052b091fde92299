using Microsoft.CodeAnalysis;
using PiisDsl.Language.Models;

namespace PiisDsl.Generator.Emit;

/// <summary>Converts between the user's types and the <c>long?</c> in which the checker holds every value.</summary>
internal static class Conversions
{
    public static string ToNumber(string value, Domain domain) => domain switch
    {
        BooleanDomain { IsNullable: true } => $"{value} switch {{ true => 1, false => 0, null => (long?)null }}",
        BooleanDomain => $"{value} ? 1 : 0",
        { IsUnsigned64: true } => $"unchecked((long?){value})",
        EnumDomain => $"(long?){value}",
        _ => value,
    };

    public static string FromNumber(string number, Domain domain, ITypeSymbol type) => domain switch
    {
        BooleanDomain { IsNullable: true } => $"{number} is null ? (bool?)null : {number} == 1",
        BooleanDomain => $"{number} == 1",
        { IsUnsigned64: true } => $"unchecked(({Code.Type(type)}){number})",
        _ => $"({Code.Type(type)}){number}",
    };
}
