using PiisDsl.Generator.Lowering.Translation;

namespace PiisDsl.Generator.Lowering;

/// <summary>Tells a table of constants from a static array that is state outside the model.</summary>
internal static class StaticArrays
{
    static readonly string[] ReadingTypes = ["System.Linq.Enumerable", "System.MemoryExtensions", "System.Array"];

    static readonly string[] ReadingMethods =
    [
        "All", "Any", "Contains", "Count", "Exists", "FindIndex", "First", "FirstOrDefault", "IndexOf", "Last", "LastOrDefault", "Max",
        "Min", "Select", "SequenceEqual", "Sum", "ToArray", "TrueForAll", "Where",
    ];

    /// <summary>The field is private, so that all its uses are at hand, and none changes the array or lets it escape.</summary>
    public static bool IsOnlyRead(IFieldSymbol field, SourceReader source) =>
        field.DeclaredAccessibility == Accessibility.Private && source.UsesOf(field).All(IsRead);

    static bool IsRead(IOperation array) => array.Parent switch
    {
        IConversionOperation { OperatorMethod: null or { ContainingType.Name: "ReadOnlySpan" }, IsImplicit: true } view => IsRead(view),
        IArrayElementReferenceOperation element => element.Syntax.Parent is not RefExpressionSyntax && !element.MayBeChanged(),
        IForEachLoopOperation or IPropertyReferenceOperation { Property.Name: "Length" } or ISpreadOperation or INameOfOperation => true,
        IArgumentOperation { Parent: IInvocationOperation { TargetMethod: var method } } =>
            ReadingTypes.Contains(method.ContainingType.DottedName()) && ReadingMethods.Contains(method.Name),
        _ => false,
    };
}
