using Microsoft.CodeAnalysis.CSharp;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary>Casts, and the conversions that the compiler supplies.</summary>
internal sealed class Conversions(MethodTranslation translation) : Translator(translation)
{
    public Code[] Lower(IConversionOperation conversion, Layout target)
    {
        var operand = conversion.Operand;
        bool isPlain = conversion.OperatorMethod is null && (conversion.Conversion.IsImplicit || Scalar.Of(conversion.Type) is not null);
        if (!isPlain && IsPostponed(conversion))
            throw Here.Uses("a conversion in a comparison of tuples");
        if (conversion.OperatorMethod is { } userOperator)
            return Operators.UserOperator(userOperator, conversion, operand);
        if (operand is IThrowOperation thrown)
            return Steps.Fail(target, Exceptions.Throw(thrown));

        // The compiler supplies a missing cast to recover from an error, and for a default argument, which has no operand in the source.
        bool lacksCast = conversion is { IsImplicit: true, Conversion.IsImplicit: false, Operand.IsImplicit: false };
        if (!conversion.Conversion.Exists || lacksCast)
            throw Here.Unbound();
        if (operand.IsNullLiteral())
            return target is StructLayout or ScalarLayout { Domain.IsNullable: false } ? Steps.Fail(target) : Layouts.DefaultOf(target);

        var from = Here.LayoutOf(operand);
        if (conversion.Conversion.IsImplicit && target is ScalarLayout && from is ScalarLayout)
            return Expressions.Evaluate(operand);
        if (conversion.Conversion.IsImplicit)
            return Convert(Expressions.Evaluate(operand), from, target);
        if (Layouts.IsAgent(target) && Layouts.IsAgent(from))
            return [Downcast(Expressions.Pinned(operand), from.Type, target.Type, conversion.IsTryCast)];
        if (from is NullableLayout nullable && nullable.Value.Type.IsSameAs(target.Type) && !IsPostponed(conversion))
            return Nullables.ValueOf(Expressions.Cells(operand), from);
        return conversion.IsTryCast ? throw Here.Unsupported(conversion) : [NumericCast(conversion)];
    }

    /// <summary>The compiler puts off the cast of an element until it compares that element of two tuples, which it may never do.</summary>
    static bool IsPostponed(IOperation part) =>
        part.Parent is ITupleBinaryOperation || (part.Parent is ITupleOperation or IConversionOperation && IsPostponed(part.Parent));

    Code NumericCast(IConversionOperation conversion)
    {
        var operand = conversion.Operand;
        Scalar to = Here.ScalarOf(conversion), from = Here.ScalarOf(operand);
        bool isChecked = IsChecked(conversion), needsValue = from.IsNullable && !to.IsNullable;
        if (!IsPostponed(conversion))
        {
            var number = needsValue ? Nullables.ValueOf(Expressions.Cells(operand), Here.LayoutOf(operand))[0] : Expressions.Value(operand);
            return Casting(from.Integer, to.Integer, isChecked, number);
        }

        var value = Expressions.Pinned(operand);
        var result = Casting(from.Integer, to.Integer, false, value);
        var changesSign = from.Integer.IsUnsigned64 == to.Integer.IsUnsigned64 ? Zero : Less(value, Zero);
        var overflows = isChecked ? Either(Comparing(Relation.NotEqual, result, value), changesSign) : Zero;
        var fails = Either(needsValue ? IsNull(value) : Zero, overflows);
        return If(fails, Here.GiveUpOn("a cast that may throw in a comparison of tuples"), result);
    }

    Code Downcast(Code agent, ITypeSymbol from, ITypeSymbol to, bool givesNull)
    {
        var fits = Patterns.HasType(new Known(agent), from, to);
        if (fits == One)
            return agent;
        if (givesNull)
            return If(fits, Steps.Storable(agent), Null);
        Steps.Emit(ThrowIf(Not(Either(IsNull(agent), fits))));
        return fits == Zero ? Null : agent;
    }

    /// <summary>An implicit conversion for which the compiler shows no operation of its own.</summary>
    public Code[] Convert(Code[] cells, Layout from, Layout to)
    {
        if (from.Type.IsSameAs(to.Type))
            return cells;
        if (Source.Compilation.ClassifyCommonConversion(from.Type, to.Type) is not { IsImplicit: true, IsUserDefined: false })
            throw Here.Uses(Cursor.UserDefined);

        return (from, to) switch
        {
            (ScalarLayout, ScalarLayout) => cells,
            (StructLayout, NullableLayout nullable) => [One, .. Convert(cells, from, nullable.Value)],
            (NullableLayout one, NullableLayout other) => [cells[0], .. Convert([.. cells.Skip(1)], one.Value, other.Value)],
            (StructLayout one, StructLayout other) =>
                [.. one.Fields.SelectMany((part, index) => Convert(Slice(cells, part), part.Layout, other.Fields[index].Layout))],
            _ => throw Here.Uses(Cursor.UserDefined),
        };
    }

    // An operation's own IsChecked speaks of its operator alone, and misses the cast back to byte in checked(b <<= 1).
    public bool IsChecked(IOperation operation)
    {
        for (var syntax = operation.Syntax.Parent; syntax is not null; syntax = syntax.Parent)
        {
            if (syntax is CheckedExpressionSyntax or CheckedStatementSyntax)
                return syntax.Kind() is SyntaxKind.CheckedExpression or SyntaxKind.CheckedStatement;
        }

        return Source.Compilation.Options.CheckOverflow;
    }
}
