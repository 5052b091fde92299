using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Methods;

internal sealed partial class MethodLowering
{
    /// <summary>Evaluates what comes before the value of an assignment: the owner, and any index.</summary>
    Target TargetOf(IOperation operation)
    {
        if (operation is IPropertyReferenceOperation property)
            return At(property, () => PropertyTarget(property, isAssigned: true));
        if (operation is IFieldReferenceOperation { Instance: null } field)
            throw UsesStatic(field.Field);
        LayoutOf(operation);
        return TargetAt(TryLocate(operation) ?? throw Unsupported(operation));
    }

    Target TargetAt(Storage storage) => new(storage.Layout, () => Read(storage), cells => Write(storage, cells));

    Code[] CompoundAssignment(ICompoundAssignmentOperation assignment)
    {
        RequireBuiltIn(assignment.OperatorMethod ?? assignment.InConversion.MethodSymbol ?? assignment.OutConversion.MethodSymbol);
        var type = ScalarOf(assignment);
        var target = TargetOf(assignment.Target);
        var before = Scoped(() => target.Read()[0]);
        return target.Write([Apply(assignment.OperatorKind, type, assignment, before, Value(assignment.Value))]);
    }

    Code[] IncrementOrDecrement(IIncrementOrDecrementOperation step)
    {
        RequireBuiltIn(step.OperatorMethod);
        var type = ScalarOf(step);
        var target = TargetOf(step.Target);
        var kind = step.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract;
        if (!step.IsPostfix || step.Parent is IExpressionStatementOperation)
            return target.Write([Apply(kind, type, step, target.Read()[0], One)]);

        var before = Pin(target.Read()[0], target.Layout);
        Emit(target.Write([Apply(kind, type, step, before, One)])[0]);
        return [before];
    }

    /// <param name="layout">Of the result, which is not nullable if the value is not.</param>
    Code[] CoalesceAssignment(ICoalesceAssignmentOperation assignment, Layout layout)
    {
        var target = TargetOf(assignment.Target);
        var before = Pin(target.Read(), target.Layout);
        var (present, inner) = Unwrap(before, target.Layout);
        return Merge(layout, give => If(HasValue(before, target.Layout), give(() => Convert(present, inner, layout)), give(() =>
        {
            var cells = Cells(assignment.Value);
            var type = layouts.Of(assignment.Value.Type) ?? layout;
            Emit(Consume(target.Write(Convert(cells, type, target.Layout)), target.Layout));
            return cells;
        })));
    }

    Code[] Deconstruction(IDeconstructionAssignmentOperation assignment)
    {
        var targets = TargetsOf(assignment.Target);
        return Distribute(assignment.Target, targets, Cells(assignment.Value), LayoutOf(assignment.Value));
    }

    static IReadOnlyList<IOperation>? PartsOf(IOperation target) => target switch
    {
        IDeclarationExpressionOperation declaration => PartsOf(declaration.Expression),
        ITupleOperation tuple => tuple.Elements,
        _ => null,
    };

    List<Target> TargetsOf(IOperation target) => PartsOf(target) is { } parts ? [.. parts.SelectMany(TargetsOf)] : [TargetOf(target)];

    /// <summary>Takes a value apart as far as the targets ask for, and only then assigns the parts.</summary>
    Code[] Distribute(IOperation shape, List<Target> targets, Code[] cells, Layout layout)
    {
        var values = Split(shape, cells, layout).Zip(targets, (part, target) => Convert(part.Cells, part.Layout, target.Layout)).ToList();
        for (int index = 0; index < targets.Count; index++)
            Emit(Consume(targets[index].Write(values[index]), targets[index].Layout));
        return [.. values.SelectMany(value => value)];
    }

    List<Copy> Split(IOperation shape, Code[] cells, Layout layout) => PartsOf(shape) is { } parts
        ? [.. Deconstruct(cells, layout, parts.Count).SelectMany((value, index) => Split(parts[index], value.Cells, value.Layout))]
        : [new Copy(layout, cells)];

    /// <summary>The elements of a tuple, or what the type's own <c>Deconstruct</c> gives.</summary>
    List<Copy> Deconstruct(Code[] cells, Layout layout, int count)
    {
        if (layout is StructLayout { Type.IsTupleType: true } tuple && tuple.Fields.Count == count)
            return [.. tuple.Fields.Select(part => new Copy(part.Layout, Slice(cells, part)))];

        var methods = layout.Type.GetMembers(WellKnownMemberNames.DeconstructMethodName).OfType<IMethodSymbol>();
        var fitting = methods.Where(method => method.Parameters.Length == count).ToList();
        if (fitting is not [{ IsStatic: false, DeclaredAccessibility: Accessibility.Public } chosen]
            || chosen.Parameters.Any(parameter => parameter.RefKind != RefKind.Out))
        {
            throw Uses($"a deconstruction of '{layout.Type.KnownName()}'");
        }

        var whole = Hold(cells, layout);
        if (chosen.IsImplicitlyDeclared)
            return [.. chosen.Parameters.Select(parameter => Positional(parameter))];
        var results = chosen.Parameters.Select(parameter => Temporary(LayoutOf(parameter.Type))).ToArray();
        Emit(CallOn(whole, layout.Type, chosen, results)[0]);
        return [.. results.Select(result => new Copy(result.Layout, Seal(result)))];

        Copy Positional(IParameterSymbol parameter)
        {
            var member = layout.Type.GetMembers(parameter.Name).FirstOrDefault() ?? throw Obstructed(chosen, "reads an inherited member");
            return new Copy(LayoutOf(parameter.Type), Pin(Get(whole, layout.Type, member), LayoutOf(parameter.Type)));
        }
    }

    /// <param name="Write">Gives the value that was assigned, whatever a setter makes of it.</param>
    sealed record Target(Layout Layout, Func<Code[]> Read, Func<Code[], Code[]> Write);
}
