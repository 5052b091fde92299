using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Evaluation.Running;

namespace PiisDsl.Generator.Evaluation.Translation;

internal sealed partial class Translator
{
    /// <summary>The number of cells that a value of the type takes; null if it is neither a scalar nor a small tuple of them.</summary>
    static int? WidthOf(ITypeSymbol? type, int limit = Budget.TupleWidth)
    {
        if (limit <= 0)
            return null;
        if (type is not INamedTypeSymbol { IsTupleType: true, TupleElements.Length: > 1 } tuple)
            return Scalar.Of(type) is null ? null : 1;

        int width = 0;
        for (int index = 0; index < tuple.TupleElements.Length; index++)
        {
            int stillToCome = tuple.TupleElements.Length - index - 1;
            if (WidthOf(tuple.TupleElements[index].Type, limit - width - stillToCome) is not { } inner)
                return null;
            width += inner;
        }

        return width;
    }

    /// <summary>The part of a tuple's cells or places that belongs to one element.</summary>
    static T[] Slice<T>(T[] all, INamedTypeSymbol tuple, int element)
    {
        int start = tuple.TupleElements.Take(element).Sum(earlier => WidthOf(earlier.Type)!.Value);
        return [.. all.Skip(start).Take(WidthOf(tuple.TupleElements[element].Type)!.Value)];
    }

    static Code Copy(Cell[] from, Cell[] to) => () =>
    {
        for (int index = 0; index < to.Length; index++)
            to[index].Value = from[index].Value;
        return to[0].Value;
    };

    T[] Slice<T>(T[] all, IFieldReferenceOperation element)
    {
        var tuple = element.Field.ContainingType;
        for (int index = 0; index < tuple.TupleElements.Length; index++)
        {
            if (element.Field.CorrespondingTupleField?.Name == tuple.TupleElements[index].CorrespondingTupleField?.Name)
                return Slice(all, tuple, index);
        }

        throw Unsupported(element);
    }

    Cell[] CellsFor(IOperation operation) =>
        NewCells(IsNullLiteral(operation) ? 1 : WidthOf(operation.Type) ?? throw Unsupported(operation));

    /// <summary>Evaluates a scalar or a tuple, and only then overwrites the target, which the expression may use.</summary>
    Code Store(IOperation operation, Cell[] target)
    {
        if (target.Length == 1)
            return Into(operation, target);
        var value = NewCells(target.Length);
        return Sequence([Into(operation, value), Copy(value, target)]);
    }

    /// <summary>Evaluates a scalar or a tuple into cells that nothing else uses meanwhile.</summary>
    Code Into(IOperation operation, Cell[] target)
    {
        if (target is [var cell])
        {
            var value = Value(operation);
            return () => cell.Value = value();
        }

        if (operation is IThrowOperation)
            return Throw();
        if (WidthOf(operation.Type) != target.Length)
            throw Unsupported(operation);

        return operation switch
        {
            ITupleOperation { Type: INamedTypeSymbol type } tuple =>
                Sequence([.. tuple.Elements.Select((element, index) => Into(element, Slice(target, type, index)))]),
            IConversionOperation { OperatorMethod: null, Conversion.IsImplicit: true } conversion => Into(conversion.Operand, target),
            IConditionalOperation conditional => Conditional(conditional, branch => Into(branch, target)),
            ISwitchExpressionOperation choice => SwitchExpression(choice, arm => Into(arm, target)),
            IInvocationOperation call => Invocation(call, target),
            IPropertyReferenceOperation property => Getter(property, target),
            IFieldReferenceOperation { Field.ContainingType.IsTupleType: true } element => TupleElement(element, target),
            ILocalReferenceOperation or IParameterReferenceOperation => ReadTuple(operation, target),
            IDeconstructionAssignmentOperation or ISimpleAssignmentOperation { IsRef: false } =>
                TupleAssignment((IAssignmentOperation)operation, target),
            _ => throw Unsupported(operation),
        };
    }

    Code ReadTuple(IOperation variable, Cell[] target)
    {
        var reads = Array.ConvertAll(PlacesOf(variable), place => Read(place, variable));
        return Sequence([.. reads.Select<Code, Code>((read, index) => () => target[index].Value = read())]);
    }

    Code TupleElement(IFieldReferenceOperation element, Cell[] target)
    {
        var tuple = element.Instance ?? throw Unsupported(element);
        var cells = CellsFor(tuple);
        return Sequence([Into(tuple, cells), Copy(Slice(cells, element), target)]);
    }

    // A Deconstruct method is never involved: it would turn one value into several, and the widths would differ.
    Code TupleAssignment(IAssignmentOperation assignment, Cell[] value)
    {
        var places = PlacesOf(assignment.Target);
        if (places.Length != value.Length)
            throw Unsupported(assignment);
        var writes = places.Select<Place, Code>((place, index) => () => place.Write(value[index].Value));
        return Sequence([Into(assignment.Value, value), .. writes]);
    }
}
