using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Evaluation.Running;

namespace PiisDsl.Generator.Evaluation.Translation;

internal sealed partial class Translator
{
    readonly Dictionary<ILabelSymbol, int> labels = new(SymbolEqualityComparer.Default);

    Code Statement(IOperation operation) => operation switch
    {
        IBlockOperation block => Statements(block.Operations),
        IExpressionStatementOperation statement => Effect(statement.Operation),
        IConditionalOperation conditional => Conditional(conditional, Statement),
        IReturnOperation { Kind: OperationKind.Return } exit => Return(exit.ReturnedValue),
        IVariableDeclarationGroupOperation group => Statements(group.Declarations),
        IVariableDeclarationOperation declaration => Statements(declaration.Declarators),
        IVariableDeclaratorOperation declarator => Declaration(declarator),
        ISwitchOperation choice => SwitchStatement(choice),
        IWhileLoopOperation loop => Loop(loop, loop.Condition, loop.ConditionIsTop, Nothing),
        IForLoopOperation loop => Sequence([Statements(loop.Before), Loop(loop, loop.Condition, true, Statements(loop.AtLoopBottom))]),
        IBranchOperation { BranchKind: BranchKind.Break or BranchKind.Continue } branch => Leave(JumpTo(branch.Target)),
        IThrowOperation => Throw(),
        IEmptyOperation or ILocalFunctionOperation => Nothing,
        _ => throw Unsupported(operation),
    };

    Code Statements(IEnumerable<IOperation> operations)
    {
        var steps = new List<Code>();
        foreach (var operation in operations)
            steps.Add(Statement(operation));
        return Sequence(steps);
    }

    /// <summary>Runs the steps until one of them jumps, and gives the value of the last.</summary>
    Code Sequence(List<Code> steps)
    {
        if (steps.Count <= 1)
            return steps.Count == 0 ? Nothing : steps[0];

        Code[] all = [.. steps];
        return () =>
        {
            long? value = 0;
            for (int index = 0; index < all.Length && execution.Jump == Execution.Proceed; index++)
                value = all[index]();
            return value;
        };
    }

    Code Effect(IOperation operation) => operation switch
    {
        IInvocationOperation call => Invocation(call, null),
        { Type.IsTupleType: true } => Into(operation, CellsFor(operation)),
        _ => Value(operation),
    };

    Code Conditional(IConditionalOperation conditional, Func<IOperation, Code> translateBranch)
    {
        if (conditional.IsRef)
            throw Uses("a ref conditional", conditional);
        Code condition = Value(conditional.Condition), whenTrue = translateBranch(conditional.WhenTrue);
        var whenFalse = conditional.WhenFalse is null ? Nothing : translateBranch(conditional.WhenFalse);
        return () => condition() == 1 ? whenTrue() : whenFalse();
    }

    Code Declaration(IVariableDeclaratorOperation declarator)
    {
        if (declarator.Symbol.IsRef)
            throw Uses("a ref local", declarator);
        if (declarator.Symbol.IsConst || declarator.GetVariableInitializer() is not { } initializer)
            return Nothing;
        return Store(initializer.Value, CellsOf(declarator.Symbol, declarator.Symbol.Type));
    }

    Code Return(IOperation? value) =>
        value is null ? Leave(Execution.Return) : Sequence([Store(value, Function.Result), Leave(Execution.Return)]);

    // With no catch anywhere, the call is a fault whatever is thrown, and also if making the exception throws.
    Code Throw() => Leave(Execution.Throw);

    Code Leave(int jump) => () => execution.Leave(jump);

    int JumpTo(ILabelSymbol label)
    {
        if (!labels.TryGetValue(label, out int jump))
            labels.Add(label, jump = Execution.FirstLabel + labels.Count);
        return jump;
    }

    Code Loop(ILoopOperation loop, IOperation? test, bool testsFirst, Code advance)
    {
        Code condition = test is null ? Constant(1) : Value(test), body = Statement(loop.Body);
        int exit = JumpTo(loop.ExitLabel), next = JumpTo(loop.ContinueLabel), cost = SyntaxSize.Of(loop.Syntax).Nodes;
        var location = loop.Syntax.GetFirstToken().GetLocation();
        return () =>
        {
            Snapshot? earlier = null;
            for (int round = 1; ((round == 1 && !testsFirst) || condition() == 1) && execution.Jump == Execution.Proceed; round++)
            {
                execution.SpendInCall(cost, method, location);
                if (Snapshot.Repeats(ref earlier, round, execution))
                    return execution.Hang(location);
                body();
                execution.Land(next);
                if (execution.Jump != Execution.Proceed)
                    break;
                advance();
            }

            execution.Land(exit);
            return 0;
        };
    }
}
