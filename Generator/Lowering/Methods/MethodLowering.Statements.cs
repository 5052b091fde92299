using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Methods;

internal sealed partial class MethodLowering
{
    Code Statement(IOperation operation)
    {
        var outer = at;
        at = operation.Syntax;
        reached.Clear();
        int start = steps.Count;

        // A test is marked each time that it is made.
        if (operation is not (IConditionalOperation or IWhileLoopOperation or IForLoopOperation))
            Emit(MarkOf(operation));
        var code = Close(start, StatementHere(operation));
        at = outer;
        return code;
    }

    /// <summary>No trace shows a constructor, and a sweep does not stop early where C# would.</summary>
    bool IsTraced => !context.IsConstructor && context.SweepDepth == 0;

    Code MarkOf(IOperation statement) => Marked(Nothing, IsTraced ? linker.Marks.OfStatement(statement) : null);

    // With no catch anywhere, the call is a fault whatever is thrown, and also if making the exception throws.
    Code StatementHere(IOperation operation) => operation switch
    {
        IBlockOperation block => Statements(block.Operations),
        IExpressionStatementOperation statement => Effect(statement.Operation),
        IConditionalOperation choice => Chain(choice, Statement, null),
        IReturnOperation { Kind: OperationKind.Return } exit => Return(exit.ReturnedValue),
        IVariableDeclarationGroupOperation group => Statements(group.Declarations),
        IVariableDeclarationOperation declaration => Statements(declaration.Declarators),
        IVariableDeclaratorOperation declarator => Scoped(() => Declaration(declarator)),
        ISwitchOperation choice => SwitchStatement(choice),
        IWhileLoopOperation loop => Repeat(loop, loop.Condition, loop.ConditionIsTop, []),
        IForLoopOperation loop => InOrder(Statements(loop.Before), Repeat(loop, loop.Condition, true, loop.AtLoopBottom)),
        IForEachLoopOperation { IsAsynchronous: false } loop => ForEach(loop),
        IBranchOperation { BranchKind: BranchKind.Break or BranchKind.Continue } branch when labels.ContainsKey(branch.Target) =>
            JumpTo(labels[branch.Target]),
        ITryOperation { Catches.IsEmpty: true, Finally: { } cleanup } attempt => TryFinally(attempt.Body, cleanup),
        ILockOperation guarded => Lock(guarded),
        IThrowOperation => new Throw(),
        IEmptyOperation or ILocalFunctionOperation => Nothing,
        _ => throw Unsupported(operation),
    };

    Code Statements(IEnumerable<IOperation> operations) => InOrder([.. operations.Select(Statement)]);

    Code Repeat(ILoopOperation loop, IOperation? test, bool testsFirst, IEnumerable<IOperation> advance)
    {
        Label end = Define(loop.ExitLabel), next = Define(loop.ContinueLabel);
        var holds = test is not null && testsFirst ? Value(test) : One;
        var round = InOrder(next.Enclose(Statement(loop.Body)), Statements(advance));
        if (test is not null && !testsFirst)
            round = InOrder(round, MarkOf(loop), If(Value(test), Nothing, JumpTo(end)));
        return end.Enclose(NewLoop(InOrder(testsFirst ? MarkOf(loop) : Nothing, holds == One ? round : If(holds, round, JumpTo(end)))));
    }

    Loop NewLoop(Code round)
    {
        linker.Loops.Add(at?.GetFirstToken().GetLocation() ?? Here);
        return new Loop(round, linker.Loops.Count - 1);
    }

    Code ForEach(IForEachLoopOperation loop)
    {
        var items = ItemsOf(loop.Collection is IConversionOperation { IsImplicit: true } view ? view.Operand : loop.Collection);
        kept.UnionWith(reached);
        Label end = Define(loop.ExitLabel), next = Define(loop.ContinueLabel);
        return end.Enclose(items.Each(item =>
        {
            if (loop.LoopControlVariable is IVariableDeclaratorOperation { Symbol: var local })
            {
                var layout = local.IsRef ? throw Uses("a ref in a foreach") : LayoutOf(local.Type);
                Declare(local, Convert(item, items.Layout, layout), layout);
            }
            else
            {
                Distribute(loop.LoopControlVariable, TargetsOf(loop.LoopControlVariable), item, items.Layout);
            }

            return next.Enclose(Statement(loop.Body));
        }));
    }

    // A step is atomic, so a lock only has to exist.
    Code Lock(ILockOperation guarded)
    {
        var locked = Unconverted(guarded.LockedValue);
        if (locked.Type is { } type && IsCollection(type))
            CollectionOf(locked);
        else
            RequireAgent(Pin(Reference(locked), LayoutOf(locked)));
        return Statement(guarded.Body);
    }
}
