using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Evaluation.Running;

namespace PiisDsl.Generator.Evaluation.Translation;

internal sealed partial class Translator
{
    static Place PlaceOf(Cell cell) => new(value => cell.Value = value, () => cell);

    static Place PlaceBehind(Cell reference) => new(value => reference.Target!.Value = value, () => reference.Target!);

    /// <summary>What an expression assigns to: one place, or one for each value in a tuple. Finding them has no effects.</summary>
    Place[] PlacesOf(IOperation operation) => operation switch
    {
        ILocalReferenceOperation { Local: { IsRef: false, IsConst: false } local } => Array.ConvertAll(CellsOf(local, local.Type), PlaceOf),
        IParameterReferenceOperation { Parameter: var parameter } when WidthOf(parameter.Type) is not null =>
            Array.ConvertAll<Cell, Place>(CellsOf(parameter, parameter.Type), parameter.RefKind == RefKind.None ? PlaceOf : PlaceBehind),
        IFieldReferenceOperation { Field.ContainingType.IsTupleType: true, Instance: { } tuple } element => Slice(PlacesOf(tuple), element),
        IFieldReferenceOperation { Instance: { } instance } field => [PlaceOf(StateCell(InstanceOf(instance), field.Field, field))],
        IFieldReferenceOperation { Field.IsConst: true } => throw Uses(UnboundCode, operation),
        IFieldReferenceOperation field => throw Uses($"the static field '{field.Field.KnownName()}', which is not const", field),
        IPropertyReferenceOperation property when Scalar.Of(property.Type) is not null => [PropertyPlace(property)],
        IDeclarationExpressionOperation declaration => PlacesOf(declaration.Expression),
        ITupleOperation tuple => [.. tuple.Elements.SelectMany(PlacesOf)],
        IDiscardOperation => Array.ConvertAll(CellsFor(operation), PlaceOf),
        _ => throw Unsupported(operation),
    };

    Func<Cell> AddressOf(Place place, IOperation variable) => place.Address ?? throw Unsupported(variable);

    Code Read(Place place, IOperation variable)
    {
        var address = AddressOf(place, variable);
        return () => address().Value;
    }

    Code Assignment(ISimpleAssignmentOperation assignment)
    {
        var write = PlacesOf(assignment.Target)[0].Write;
        var value = Value(assignment.Value);
        return () => write(value());
    }

    Code CompoundAssignment(ICompoundAssignmentOperation assignment, Scalar type)
    {
        RequireBuiltIn(assignment.OperatorMethod, assignment);
        var (read, write) = Updated(assignment.Target);
        var operand = Value(assignment.Value);
        var apply = OperatorFor(assignment.OperatorKind, type, assignment);
        return () => write(apply(read(), operand()));
    }

    Code IncrementOrDecrement(IIncrementOrDecrementOperation step, Scalar type)
    {
        RequireBuiltIn(step.OperatorMethod, step);
        var (read, write) = Updated(step.Target);
        var apply = OperatorFor(step.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract, type, step);
        bool isPostfix = step.IsPostfix;
        return () =>
        {
            long? before = read(), after = write(apply(before, 1));
            return isPostfix ? before : after;
        };
    }

    Code CoalesceAssignment(ICoalesceAssignmentOperation assignment)
    {
        var (read, write) = Updated(assignment.Target);
        var value = Value(assignment.Value);
        return () => read() ?? write(value());
    }

    (Code Read, Writer Write) Updated(IOperation target) => (Value(target), PlacesOf(target)[0].Write);

    /// <summary>Stores a value and gives it back, whatever a setter makes of it.</summary>
    delegate long? Writer(long? value);

    /// <param name="Address">Finds the variable's cell; null for a property.</param>
    sealed record Place(Writer Write, Func<Cell>? Address = null);
}
