using PiisDsl.Generator.Lowering.Translation.Library;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <param name="Write">Gives the value that was assigned, whatever a setter makes of it.</param>
internal sealed record Target(Layout Layout, Func<Code[]> Read, Func<Code[], Code[]> Write);

/// <summary>Assignments of all kinds, deconstruction among them.</summary>
internal sealed class Assignments(MethodTranslation translation) : Translator(translation)
{
    /// <summary>Evaluates what comes before the value of an assignment: the owner, and any index.</summary>
    public Target TargetOf(IOperation operation)
    {
        if (Collections.AsIndexer(operation) is var (receiver, index))
            return Here.At(operation, () => Collections.Indexer(receiver, index));
        if (operation is IPropertyReferenceOperation property)
            return Here.At(property, () => Properties.TargetOf(property, isAssigned: true));
        if (operation is IFieldReferenceOperation { Instance: null } field)
            throw Here.UsesStatic(field.Field);
        Here.LayoutOf(operation);
        var storage = Places.VariableOf(operation);
        return new Target(storage.Layout, () => Steps.Read(storage), cells => Steps.Write(storage, cells));
    }

    public Code[] Compound(ICompoundAssignmentOperation assignment)
    {
        Here.RequireBuiltIn(assignment.OperatorMethod ?? assignment.InConversion.MethodSymbol ?? assignment.OutConversion.MethodSymbol);
        var type = Here.ScalarOf(assignment);
        var target = TargetOf(assignment.Target);
        var before = Steps.Scoped(() => target.Read()[0]);
        return target.Write([Operators.Apply(assignment.OperatorKind, type, assignment, before, Expressions.Value(assignment.Value))]);
    }

    public Code[] IncrementOrDecrement(IIncrementOrDecrementOperation step)
    {
        Here.RequireBuiltIn(step.OperatorMethod);
        var type = Here.ScalarOf(step);
        var target = TargetOf(step.Target);
        var kind = step.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract;
        if (!step.IsPostfix || step.Parent is IExpressionStatementOperation)
            return target.Write([Operators.Apply(kind, type, step, target.Read()[0], One)]);

        var before = Steps.Pin(target.Read()[0], target.Layout);
        Steps.Emit(target.Write([Operators.Apply(kind, type, step, before, One)])[0]);
        return [before];
    }

    public Code[] Deconstruction(IDeconstructionAssignmentOperation assignment)
    {
        var targets = TargetsOf(assignment.Target);
        return Distribute(assignment.Target, targets, Expressions.Cells(assignment.Value), Here.LayoutOf(assignment.Value));
    }

    static IReadOnlyList<IOperation>? PartsOf(IOperation target) => target switch
    {
        IDeclarationExpressionOperation declaration => PartsOf(declaration.Expression),
        ITupleOperation tuple => tuple.Elements,
        _ => null,
    };

    public List<Target> TargetsOf(IOperation shape) => PartsOf(shape) is { } parts ? [.. parts.SelectMany(TargetsOf)] : [TargetOf(shape)];

    /// <summary>Takes a value apart as far as the targets ask for, and only then assigns the parts.</summary>
    public Code[] Distribute(IOperation shape, List<Target> targets, Code[] cells, Layout layout)
    {
        var values = Split(shape, cells, layout)
            .Zip(targets, (part, target) => Conversions.Convert(part.Cells, part.Layout, target.Layout)).ToList();
        for (int index = 0; index < targets.Count; index++)
            Steps.Emit(Consume(targets[index].Write(values[index]), targets[index].Layout));
        return [.. values.SelectMany(value => value)];
    }

    /// <summary>Takes a value apart, and makes each part a new local.</summary>
    public void Declare(IOperation shape, Code[] cells, Layout layout)
    {
        foreach (var (part, leaf) in Split(shape, cells, layout).Zip(LeavesOf(shape), (part, leaf) => (part, leaf)))
        {
            if (((leaf as IDeclarationExpressionOperation)?.Expression ?? leaf) is ILocalReferenceOperation { Local: var local })
                Variables.Declare(
                    local, Conversions.Convert(part.Cells, part.Layout, Here.LayoutOf(local.Type)), Here.LayoutOf(local.Type));
        }

        static IEnumerable<IOperation> LeavesOf(IOperation shape) => PartsOf(shape)?.SelectMany(LeavesOf) ?? [shape];
    }

    List<Copy> Split(IOperation shape, Code[] cells, Layout layout) => PartsOf(shape) is { } parts
        ? [.. Deconstruct(cells, layout, parts.Count).SelectMany((value, index) => Split(parts[index], value.Cells, value.Layout))]
        : [new Copy(layout, cells)];

    /// <summary>The elements of a tuple, or what the type's own <c>Deconstruct</c> gives.</summary>
    public List<Copy> Deconstruct(Code[] cells, Layout layout, int count)
    {
        if (layout is StructLayout tuple && (tuple.Type.IsTupleType || tuple.Type.IsPair()) && tuple.Fields.Count == count)
            return [.. tuple.Fields.Select(part => new Copy(part.Layout, Slice(cells, part)))];

        var methods = layout.Type.GetMembers(WellKnownMemberNames.DeconstructMethodName).OfType<IMethodSymbol>();
        var fitting = methods.Where(method => method.Parameters.Length == count).ToList();
        if (fitting is not [{ IsStatic: false, DeclaredAccessibility: Accessibility.Public } chosen]
            || chosen.Parameters.Any(parameter => parameter.RefKind != RefKind.Out))
        {
            throw Here.Uses($"a deconstruction of '{layout.Type.KnownName()}'");
        }

        var whole = Steps.Hold(cells, layout);
        if (chosen.IsImplicitlyDeclared)
            return [.. chosen.Parameters.Select(parameter => Positional(parameter.Name, Here.LayoutOf(parameter.Type)))];
        var results = chosen.Parameters.Select(parameter => Steps.Temporary(Here.LayoutOf(parameter.Type))).ToArray();
        Steps.Emit(Calls.CallOn(whole, layout.Type, chosen, results)[0]);
        return [.. results.Select(result => new Copy(result.Layout, Steps.Seal(result)))];

        Copy Positional(string name, Layout part)
        {
            var member = layout.Type.GetMembers(name).FirstOrDefault() ?? throw Here.Obstructed(chosen, "reads an inherited member");
            return new Copy(part, Steps.Pin(Properties.Get(whole, layout.Type, member), part));
        }
    }
}
