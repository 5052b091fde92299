using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary>The <c>static readonly</c> fields that are as good as constants.</summary>
internal sealed class StaticFields(MethodTranslation translation) : Translator(translation)
{
    public Code[] Read(IFieldSymbol field) =>
        field.IsConst ? throw Here.Unbound()
        : field.Name == nameof(Guid.Empty) && DomainReader.IsGuid(field.ContainingType) ? [Zero]
        : ConstantOf(InitializerOf(field)) ?? throw Here.UsesStatic(field);

    /// <summary>A copy of an array of constants, to which no code of the project can write.</summary>
    public Storage ReadArray(IFieldSymbol field)
    {
        if (field.Type is not IArrayTypeSymbol { IsSZArray: true } type || Layouts.Of(type.ElementType) is not { } element
            || Allocations.ElementsOf(InitializerOf(field).Unconverted()) is not { } listed || listed.Count * element.Width > Limits.Width
            || !StaticArrays.IsOnlyRead(field, Source))
        {
            throw Here.UsesStatic(field);
        }

        Code[] cells = [.. listed.SelectMany(value => ConstantOf(value) ?? throw Here.UsesStatic(field))];
        return Steps.Stored(cells, new ArrayLayout(type, element, listed.Count));
    }

    Code[]? ConstantOf(IOperation value)
    {
        Code[] cells = [];
        bool isIdle = Steps.Scoped(() => { cells = Expressions.Cells(value); }) == Nothing;
        return isIdle && Array.TrueForAll(cells, cell => cell is Number) ? cells : null;
    }

    // Another order of initialization could show a field before it has its value, and a thread of its own never runs the initializer.
    IOperation InitializerOf(IFieldSymbol field)
    {
        if (field.IsReadOnly && Source.HasSource(field) && !field.ContainingType.HasStaticConstructor()
            && (!field.ContainingType.IsGenericType || Lowered.Types == TypeArguments.None)
            && !field.HasAttribute("System.ThreadStaticAttribute") && !MayBeChangedByInitializer(field)
            && Source.InitializerOf(field) is { } syntax && Variables.Bind(syntax) is ISymbolInitializerOperation { Value: var value }
            && value.DescendantsAndSelf().All(part => part is not IFieldReferenceOperation { Field.IsConst: false }))
        {
            return value;
        }

        throw Here.UsesStatic(field);
    }

    /// <summary>Within the static initializers of its type, a read-only field is a variable like any other.</summary>
    bool MayBeChangedByInitializer(IFieldSymbol field) => field.ContainingType.GetMembers()
        .Where(member => member.IsStatic && member is not IFieldSymbol { IsConst: true }).Select(Source.InitializerOf).OfType<SyntaxNode>()
        .Where(initializer => initializer.DescendantTokens().Any(token => token.ValueText == field.Name))
        .SelectMany(initializer => (Variables.Bind(initializer) ?? throw Here.Unbound()).Descendants())
        .Any(use => use is IFieldReferenceOperation reference && reference.Field.OriginalDefinition.IsSameAs(field.OriginalDefinition)
            && use.MayBeChanged());
}
