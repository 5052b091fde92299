using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Methods;

internal sealed partial class MethodLowering
{
    /// <summary>The compiler puts off the cast of an element until it compares that element of two tuples, which it may never do.</summary>
    readonly HashSet<IOperation> postponedCasts = [];

    /// <summary>The operand behind conversions that only change how a reference is typed, or that box a value.</summary>
    static IOperation Unconverted(IOperation operation) =>
        operation is IConversionOperation { OperatorMethod: null, Conversion.IsImplicit: true, Type.IsReferenceType: true } conversion
        && conversion.Operand.Type is not null
            ? Unconverted(conversion.Operand)
            : operation;

    Code[] Conversion(IConversionOperation conversion, Layout target)
    {
        var operand = conversion.Operand;
        if (conversion.OperatorMethod is { } userOperator)
            return UserOperator(userOperator, conversion, operand);
        if (operand is IThrowOperation)
            return Fail(target);

        // The compiler supplies a missing cast to recover from an error, and for a default argument, which has no operand in the source.
        bool lacksCast = conversion is { IsImplicit: true, Conversion.IsImplicit: false, Operand.IsImplicit: false };
        if (!conversion.Conversion.Exists || lacksCast)
            throw Uses(UnboundCode);
        if (IsNullLiteral(operand))
            return target is StructLayout or ScalarLayout { Domain.IsNullable: false } ? Fail(target) : Layouts.DefaultOf(target);

        var from = LayoutOf(operand);
        if (conversion.Conversion.IsImplicit)
            return target is ScalarLayout && from is ScalarLayout ? Evaluate(operand) : Convert(Evaluate(operand), from, target);
        if (Layouts.IsAgent(target) && Layouts.IsAgent(from))
            return [Downcast(Pinned(operand), from.Type, target.Type, conversion.IsTryCast)];
        if (from is NullableLayout nullable && nullable.Value.Type.IsSameAs(target.Type) && !postponedCasts.Contains(conversion))
            return ValueOf(Cells(operand), from);
        return conversion.IsTryCast ? throw Unsupported(conversion) : [NumericCast(conversion)];
    }

    /// <summary>Throws, and gives cells for the code that follows and never runs.</summary>
    Code[] Fail(Layout? layout)
    {
        if (layout is null or ScalarLayout)
            return [new Throw()];
        Emit(new Throw());
        return Layouts.DefaultOf(layout);
    }

    Code[] ValueOf(Code[] cells, Layout nullable)
    {
        Emit(ThrowIf(Not(HasValue(cells, nullable))));
        return Unwrap(cells, nullable).Cells;
    }

    Code NumericCast(IConversionOperation conversion)
    {
        Scalar to = ScalarOf(conversion), from = ScalarOf(conversion.Operand);
        bool isChecked = IsChecked(conversion), needsValue = from.IsNullable && !to.IsNullable;
        if (!postponedCasts.Contains(conversion))
        {
            var operand = needsValue ? ValueOf(Cells(conversion.Operand), LayoutOf(conversion.Operand))[0] : Value(conversion.Operand);
            return Casting(from.Integer, to.Integer, isChecked, operand);
        }

        var value = Pinned(conversion.Operand);
        var result = Casting(from.Integer, to.Integer, false, value);
        var changesSign = from.Integer.IsUnsigned64 == to.Integer.IsUnsigned64 ? Zero : Comparing(Relation.Less, value, Zero);
        var overflows = isChecked ? Either(Comparing(Relation.NotEqual, result, value), changesSign) : Zero;
        var fails = Either(needsValue ? IsNull(value) : Zero, overflows);
        return If(fails, GiveUpOn("a cast that may throw in a comparison of tuples"), result);
    }

    Code Downcast(Code agent, ITypeSymbol from, ITypeSymbol to, bool givesNull)
    {
        var fits = HasType(new Known(agent), from, to);
        if (fits == One)
            return agent;
        if (givesNull)
            return If(fits, Storable(agent), Null);
        Emit(ThrowIf(Not(Either(IsNull(agent), fits))));
        return fits == Zero ? Null : agent;
    }

    /// <summary>An implicit conversion for which the compiler shows no operation of its own.</summary>
    Code[] Convert(Code[] cells, Layout from, Layout to)
    {
        if (from.Type.IsSameAs(to.Type))
            return cells;
        if (source.Compilation.ClassifyCommonConversion(from.Type, to.Type) is not { IsImplicit: true, IsUserDefined: false })
            throw Uses(UserDefined);

        return (from, to) switch
        {
            (ScalarLayout, ScalarLayout) => cells,
            (StructLayout, NullableLayout nullable) => [One, .. Convert(cells, from, nullable.Value)],
            (NullableLayout one, NullableLayout other) => [cells[0], .. Convert([.. cells.Skip(1)], one.Value, other.Value)],
            (StructLayout one, StructLayout other) =>
                [.. one.Fields.SelectMany((part, index) => Convert(Slice(cells, part), part.Layout, other.Fields[index].Layout))],
            _ => throw Uses(UserDefined),
        };
    }

    static Code[] Slice(Code[] cells, FieldReading part) => [.. cells.Skip(part.Offset).Take(part.Layout.Width)];

    // An operation's own IsChecked speaks of its operator alone, and misses the cast back to byte in checked(b <<= 1).
    bool IsChecked(IOperation operation)
    {
        for (var syntax = operation.Syntax.Parent; syntax is not null; syntax = syntax.Parent)
        {
            if (syntax is CheckedExpressionSyntax or CheckedStatementSyntax)
                return syntax.Kind() is SyntaxKind.CheckedExpression or SyntaxKind.CheckedStatement;
        }

        return source.Compilation.Options.CheckOverflow;
    }
}
