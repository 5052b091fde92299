using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary>The <c>static readonly</c> fields that are as good as constants.</summary>
internal sealed class StaticFields(MethodTranslation translation) : Translator(translation)
{
    // Another order of initialization could show a field before it has its value, and a thread of its own never runs the initializer.
    public Code[] Read(IFieldSymbol field)
    {
        if (field.IsConst)
            throw Here.Unbound();
        if (field.IsReadOnly && Source.HasSource(field) && !field.ContainingType.HasStaticConstructor()
            && !field.HasAttribute("System.ThreadStaticAttribute") && !MayBeChangedByInitializer(field)
            && Source.InitializerOf(field) is { } syntax && Variables.Bind(syntax) is ISymbolInitializerOperation { Value: var value }
            && value.DescendantsAndSelf().All(part => part is not IFieldReferenceOperation { Field.IsConst: false }))
        {
            Code[] cells = [];
            if (Steps.Scoped(() => { cells = Expressions.Cells(value); }) == Nothing && Array.TrueForAll(cells, cell => cell is Number))
                return cells;
        }

        throw Here.UsesStatic(field);
    }

    /// <summary>Within the static initializers of its type, a read-only field is a variable like any other.</summary>
    bool MayBeChangedByInitializer(IFieldSymbol field) => field.ContainingType.GetMembers()
        .Where(member => member.IsStatic && member is not IFieldSymbol { IsConst: true }).Select(Source.InitializerOf).OfType<SyntaxNode>()
        .Where(initializer => initializer.DescendantTokens().Any(token => token.ValueText == field.Name))
        .SelectMany(initializer => (Variables.Bind(initializer) ?? throw Here.Unbound()).Descendants())
        .Any(use => use is IFieldReferenceOperation reference && reference.Field.OriginalDefinition.IsSameAs(field.OriginalDefinition)
            && MayBeChanged(use));

    static bool MayBeChanged(IOperation variable) => variable.MayBeAssigned() || variable.Parent switch
    {
        IFieldReferenceOperation part => MayBeChanged(part),
        IPropertyReferenceOperation part => part.MayBeAssigned() || MayChangeItsStruct(part.Property.GetMethod),
        IInvocationOperation call => MayChangeItsStruct(call.TargetMethod),
        IConditionalOperation { IsRef: true } or IAddressOfOperation or ISimpleAssignmentOperation { IsRef: true } => true,
        _ => false,
    };

    static bool MayChangeItsStruct(IMethodSymbol? method) =>
        method is { IsReadOnly: false, ContainingType.IsValueType: true } && Scalar.Of(method.ContainingType) is null;
}
