using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Evaluation.Running;
using PiisDsl.Generator.Reading;

namespace PiisDsl.Generator.Evaluation.Translation;

internal sealed partial class Translator
{
    static Code IsNotNull(Cell[] input) => input is [var cell] ? () => cell.Value is null ? 0 : 1 : Constant(1);

    Code IsPattern(IIsPatternOperation test) => WidthOf(test.Value.Type) is null
        ? InstancePattern(test.Pattern, InstanceOf(test.Value))
        : Test(test.Value, input => Pattern(test.Pattern, input));

    Code Test(IOperation subject, Func<Cell[], Code> translateTest)
    {
        var input = CellsFor(subject);
        return Sequence([Into(subject, input), translateTest(input)]);
    }

    Code Pattern(IPatternOperation pattern, Cell[] input) => pattern switch
    {
        IDiscardPatternOperation => Constant(1),
        IConstantPatternOperation constant => Relation(BinaryOperatorKind.Equals, pattern, input, constant.Value),
        IRelationalPatternOperation relation => Relation(relation.OperatorKind, pattern, input, relation.Value),
        INegatedPatternOperation negated => Not(Pattern(negated.Pattern, input)),
        IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.And } both =>
            Both(Pattern(both.LeftPattern, input), Pattern(both.RightPattern, input)),
        IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.Or } either =>
            Either(Pattern(either.LeftPattern, input), Pattern(either.RightPattern, input)),
        ITypePatternOperation test => HasType(test.InputType, test.MatchedType, input, test),
        IDeclarationPatternOperation { MatchesNull: true } any => Declare(any.DeclaredSymbol, input),
        IDeclarationPatternOperation test =>
            Both(HasType(test.InputType, test.MatchedType, input, test), Declare(test.DeclaredSymbol, input)),
        IRecursivePatternOperation { PropertySubpatterns.IsEmpty: true, DeconstructSymbol: null } recursive => Positional(recursive, input),
        _ => throw Unsupported(pattern),
    };

    Code Relation(BinaryOperatorKind kind, IPatternOperation pattern, Cell[] input, IOperation constant)
    {
        if (input is not [var cell] || Scalar.Of(pattern.InputType) is not { } type || !Arithmetic.IsComparison(kind))
            throw Unsupported(pattern);
        return Comparison(kind, type, () => cell.Value, Value(constant));
    }

    Code HasType(ITypeSymbol? inputType, ITypeSymbol? tested, Cell[] input, IOperation test) =>
        tested.IsSameAs(inputType?.WithoutNullable()) ? IsNotNull(input) : throw Uses("a test for another type", test);

    Code Declare(ISymbol? variable, Cell[] input) => variable switch
    {
        null => Constant(1),
        ILocalSymbol local => Sequence([Copy(input, CellsOf(local, local.Type)), Constant(1)]),
        _ => throw Uses($"the pattern variable '{variable.Name}'", variable),
    };

    Code Positional(IRecursivePatternOperation pattern, Cell[] input)
    {
        var matches = HasType(pattern.InputType, pattern.MatchedType, input, pattern);
        var parts = pattern.DeconstructionSubpatterns;
        if (!parts.IsEmpty)
        {
            if (pattern.InputType is not INamedTypeSymbol { IsTupleType: true } tuple || tuple.TupleElements.Length != parts.Length)
                throw Unsupported(pattern);
            for (int index = 0; index < parts.Length; index++)
                matches = Both(matches, Pattern(parts[index], Slice(input, tuple, index)));
        }

        return Both(matches, Declare(pattern.DeclaredSymbol, input));
    }

    // The compiler may skip, share or reorder the reads of a pattern, so only members without code of their own are safe.
    Code InstancePattern(IPatternOperation pattern, Component instance)
    {
        if (pattern is INegatedPatternOperation negated)
            return Not(InstancePattern(negated.Pattern, instance));
        if (pattern is not IRecursivePatternOperation { DeconstructSymbol: null, DeclaredSymbol: null } recursive ||
            !recursive.DeconstructionSubpatterns.IsEmpty || !recursive.MatchedType.IsSameAs(instance.Type))
            throw Unsupported(pattern);

        var matches = Constant(1);
        foreach (var part in recursive.PropertySubpatterns)
        {
            var cell = part.Member switch
            {
                IFieldReferenceOperation field => instance.CellOf(field.Field),
                IPropertyReferenceOperation property when property.Property.Getter() is { } getter =>
                    BackingCell(instance, (IMethodSymbol)getter.OverrideIn(instance.Type), linker),
                _ => null,
            };
            matches = Both(matches, Pattern(part.Pattern, [cell ?? throw Uses("a pattern on a computed property", part)]));
        }

        return matches;
    }
}
