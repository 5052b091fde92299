using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Evaluation.Running;
using PiisDsl.Generator.Reading;

namespace PiisDsl.Generator.Evaluation.Translation;

internal sealed partial class Translator
{
    static bool HasCastElement(IOperation operand) => operand switch
    {
        ITupleOperation tuple => tuple.Elements.Any(HasCastElement),
        IConversionOperation { ConstantValue.HasValue: false } cast => !cast.Conversion.IsImplicit || HasCastElement(cast.Operand),
        _ => false,
    };

    Code TupleComparison(ITupleBinaryOperation comparison)
    {
        var left = CellsFor(comparison.LeftOperand);
        if (!HaveBuiltInEquality(comparison.LeftOperand.Type, comparison.RightOperand.Type))
            throw Unsupported(comparison);

        var right = NewCells(left.Length);
        Code areEqual = () =>
        {
            int same = 0;
            while (same < left.Length && left[same].Value == right[same].Value)
                same++;
            return same == left.Length ? 1 : 0;
        };
        var result = comparison.OperatorKind == BinaryOperatorKind.Equals ? areEqual : Not(areEqual);
        var compare = Sequence([Into(comparison.LeftOperand, left), Into(comparison.RightOperand, right), result]);
        if (!HasCastElement(comparison.LeftOperand) && !HasCastElement(comparison.RightOperand))
            return compare;

        // The compiler puts off the cast of an element until it compares that element, which it may never do.
        return () =>
        {
            if (execution.Jump != Execution.Proceed)
                return 0;
            long? value = compare();
            return execution.Jump == Execution.Throw ? throw Uses("a cast that may throw in a comparison of tuples", comparison) : value;
        };
    }

    // The operators of the elements do not show in the operation, and between unrelated types they could be extension operators.
    bool HaveBuiltInEquality(ITypeSymbol? left, ITypeSymbol? right) => (left?.WithoutNullable(), right?.WithoutNullable()) switch
    {
        (INamedTypeSymbol { IsTupleType: true } first, INamedTypeSymbol { IsTupleType: true } second) =>
            first.TupleElements.SequenceEqual(second.TupleElements, (one, other) => HaveBuiltInEquality(one.Type, other.Type)),
        ({ } one, { } other) => Widens(one, other) || Widens(other, one),
        _ => false,
    };

    bool Widens(ITypeSymbol from, ITypeSymbol to) => linker.Compilation.HasImplicitConversion(from, to);
}
