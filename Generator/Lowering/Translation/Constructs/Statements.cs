using PiisDsl.Generator.Lowering.Translation.Library;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary>Chooses the lowering for each kind of statement, and has that of loops and declarations.</summary>
internal sealed class Statements(MethodTranslation translation) : Translator(translation)
{
    public Code Lower(IOperation operation)
    {
        var outer = Here.Syntax;
        Here.Syntax = operation.Syntax;
        Aliases.StartStatement();
        int start = Steps.Position;

        // A test is marked each time that it is made.
        if (operation is not (IConditionalOperation or IWhileLoopOperation or IForLoopOperation))
            Steps.Emit(Here.MarkOf(operation));
        var code = Steps.Close(start, LowerHere(operation));
        Here.Syntax = outer;
        return code;
    }

    Code LowerHere(IOperation operation) => operation switch
    {
        IBlockOperation block => LowerAll(block.Operations),
        IExpressionStatementOperation statement => Expressions.Effect(statement.Operation),
        IConditionalOperation choice => Branches.Chain(choice, Lower, null),
        IReturnOperation { Kind: OperationKind.Return } exit => MethodBodies.Return(exit.ReturnedValue),
        IVariableDeclarationGroupOperation group => LowerAll(group.Declarations),
        IVariableDeclarationOperation declaration => LowerAll(declaration.Declarators),
        IVariableDeclaratorOperation declarator => Steps.Scoped(() => Declaration(declarator)),
        ISwitchOperation choice => Switches.Statement(choice),
        IWhileLoopOperation loop => Repeat(loop, loop.Condition, loop.ConditionIsTop, []),
        IForLoopOperation loop => InOrder(LowerAll(loop.Before), Repeat(loop, loop.Condition, true, loop.AtLoopBottom)),
        IForEachLoopOperation { IsAsynchronous: false } loop => ForEach(loop),
        IBranchOperation { BranchKind: BranchKind.Break or BranchKind.Continue } branch when Jumps.Find(branch.Target) is { } label =>
            Jumps.To(label),
        ITryOperation attempt => TryStatements.Lower(attempt),
        IUsingOperation { IsAsynchronous: false } scope => TryStatements.Using(scope.Resources, () => Lower(scope.Body)),
        ILockOperation guarded => Lock(guarded),
        IThrowOperation statement => Exceptions.Throw(statement),
        IEmptyOperation or ILocalFunctionOperation => Nothing,
        _ => throw Here.Unsupported(operation),
    };

    public Code LowerAll(IEnumerable<IOperation> operations)
    {
        var plain = operations.TakeWhile(statement => statement is not IUsingDeclarationOperation { IsAsynchronous: false });
        List<Code> codes = [.. plain.Select(Lower)];
        var rest = operations.Skip(codes.Count);
        if (rest.FirstOrDefault() is IUsingDeclarationOperation scope)
            codes.Add(Here.At(scope, () => TryStatements.Using(scope.DeclarationGroup, () => LowerAll(rest.Skip(1)))));
        return InOrder(codes);
    }

    Code Repeat(ILoopOperation loop, IOperation? test, bool testsFirst, IEnumerable<IOperation> advance)
    {
        Label end = Jumps.Define(loop.ExitLabel), next = Jumps.Define(loop.ContinueLabel);
        var holds = test is not null && testsFirst ? Expressions.Value(test) : One;
        var round = InOrder(next.Enclose(Lower(loop.Body)), LowerAll(advance));
        return end.Enclose(Steps.NewLoop(testsFirst || test is null
            ? InOrder(Here.MarkOf(loop), holds == One ? round : If(holds, round, Jumps.To(end)))
            : InOrder(round, Here.MarkOf(loop), If(Expressions.Value(test), Nothing, Jumps.To(end)))));
    }

    Code ForEach(IForEachLoopOperation loop)
    {
        var items = Sequences.ItemsOf(loop.Collection is IConversionOperation { IsImplicit: true } view ? view.Operand : loop.Collection);
        Aliases.KeepReached();
        Label end = Jumps.Define(loop.ExitLabel), next = Jumps.Define(loop.ContinueLabel);
        return end.Enclose(Sequences.ForEach(items, item =>
        {
            DeclareItem(loop.LoopControlVariable, item, items);
            return next.Enclose(Lower(loop.Body));
        }));
    }

    void DeclareItem(IOperation variable, Binding item, Items items)
    {
        var local = (variable as IVariableDeclaratorOperation)?.Symbol;
        if (local is { IsRef: true })
            throw Here.Uses("a ref in a foreach");

        // A copy would hide from the rules of a change that an agent in the item is the round's own.
        if (!items.HasOrder && local is not null && local.Type.IsSameAs(items.Layout.Type) && (item is not Copy || local.Type.IsReadOnly))
            Variables.Alias(local, item);
        else if (local is not null)
            Variables.Declare(
                local, Conversions.Convert(Steps.Read(item), items.Layout, Here.LayoutOf(local.Type)), Here.LayoutOf(local.Type));
        else if (!items.HasOrder && variable is IDeclarationExpressionOperation)
            Assignments.Declare(variable, Steps.Read(item), items.Layout);
        else
            Assignments.Distribute(variable, Assignments.TargetsOf(variable), Steps.Read(item), items.Layout);
    }

    // A step is atomic, so a lock only has to exist.
    Code Lock(ILockOperation guarded)
    {
        IOperation? locked = guarded.LockedValue.Unconverted();
        if (locked is IMemberReferenceOperation reference && IsMonitor(reference.Member))
            locked = reference.Instance;
        if (locked is not null && Nullables.Dereference(Places.ReceiverOf(locked)) is Known agent)
            Steps.RequireAgent(agent.Value);
        return Lower(guarded.Body);

        static bool IsMonitor(ISymbol member) => member is not { IsVirtual: true } && member.ContainingType.GetMembers()
            .Any(part => part is IFieldSymbol stored && stored.Declared().IsSameAs(member) && stored.IsMonitor());
    }

    void Declaration(IVariableDeclaratorOperation declarator)
    {
        var local = declarator.Symbol;
        if (local.IsConst)
            return;
        if (declarator.GetVariableInitializer()?.Value is not { } value)
        {
            Variables.BindingOf(local);
        }
        else if (local.IsRef)
        {
            Variables.Alias(local, Places.Refer(value) with { Access = local.RefKind == RefKind.Ref ? Access.Writable : Access.ReadOnly });
        }
        else if (Layouts.Of(local.Type) is { } layout)
        {
            Variables.Declare(local, Expressions.Evaluate(value), layout);
        }
        else
        {
            if (value is IInvocationOperation call)
                AwaitExpressions.RequireAwaited(call);
            Variables.Alias(local, Objects.IsObject(local.Type) ? Objects.Bind(value) : throw Here.UsesValueOf(local.Type, local));
        }
    }
}
