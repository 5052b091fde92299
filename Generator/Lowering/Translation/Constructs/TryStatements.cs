using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary><c>try</c> with its clauses, and <c>using</c>.</summary>
internal sealed class TryStatements(MethodTranslation translation) : Translator(translation)
{
    public Code Lower(ITryOperation attempt)
    {
        return attempt.Finally is { } cleanup ? Finally(Guarded, () => Statements.Lower(cleanup)) : Guarded();

        Code Guarded() => attempt.Catches.IsEmpty ? Statements.Lower(attempt.Body) : Catch(attempt);
    }

    /// <param name="resources">A declaration or an expression.</param>
    public Code Using(IOperation resources, Func<Code> body) => Steps.Scoped(() =>
    {
        if (resources is not IVariableDeclarationGroupOperation group)
            return Disposing(Aliases.Keep(Objects.Bind(resources)), body);
        var declarators = group.Declarations.SelectMany(declaration => declaration.Declarators);
        return declarators.Reverse().Aggregate(body, (inner, declarator) => () =>
            InOrder(Statements.Lower(declarator), Disposing(Variables.BindingOf(declarator.Symbol), inner)))();
    });

    Code Disposing(Binding resource, Func<Code> body)
    {
        var type = OwnedObjects.LayoutIn(resource)?.Type ?? throw Here.Uses("a using statement for something other than an object");
        var dispose = Source.Compilation.GetSpecialType(SpecialType.System_IDisposable).GetMembers().OfType<IMethodSymbol>().Single();
        var exists = Nullables.IsPresent(resource, type);
        return Finally(body, () => If(exists, Steps.Scoped(() => Calls.CallOn(resource, type, dispose, [])[0])));
    }

    Code Finally(Func<Code> body, Func<Code> cleanup) => Jumps.TryFinally(body, () =>
    {
        var code = cleanup();
        Lowered.Cleanups.Add(code);
        return code;
    });

    Code Catch(ITryOperation attempt)
    {
        int firstCleanup = Lowered.Cleanups.Count;
        var asked = attempt.Catches.SelectMany(clause => clause.DescendantsAndSelf()).Select(TypeAskedBy).OfType<INamedTypeSymbol>();
        var (handler, body) = Attempt(asked, () => Statements.Lower(attempt.Body));
        var ownCleanups = Lowered.Cleanups.Skip(firstCleanup).ToList();

        var end = Jumps.NewLabel();
        var handling = Steps.Scoped(() =>
        {
            var exception = new Thrown(handler.Facts);
            Jumps.Handled.Push(exception);
            List<Arm> arms = [.. attempt.Catches.Select(clause => Here.At(clause, () => Clause(clause, exception, Cleanups)))];
            Jumps.Handled.Pop();
            return Branches.FirstMatch(arms, Exceptions.Raise(exception), null);
        });
        return handler.Label.IsUsed ? end.Enclose(InOrder(handler.Label.Enclose(InOrder(body, Jumps.To(end))), handling)) : body;

        List<Code> Cleanups() => [.. ownCleanups, .. Linker.CalledBy(body).SelectMany(callee => callee.Cleanups)];
    }

    /// <summary>Lowers code whose exceptions go to a new handler, which can tell some types apart.</summary>
    (Handler Handler, Code Code) Attempt(IEnumerable<INamedTypeSymbol> asked, Func<Code> lower)
    {
        bool isGuarded = RuntimeExceptions.MayBeCaught;
        var caught = Here.Context.Caught.Concat(asked.Select(type => new Catchable(type, Here.Context.SweepDepth)));
        return Exceptions.Catching(caught, () =>
        {
            var (handler, reset) = Exceptions.NewHandler();
            var code = Jumps.Within(handler, lower);
            return (handler, InOrder(reset, isGuarded ? code : RuntimeExceptions.Guard(code)));
        });
    }

    ITypeSymbol? TypeAskedBy(IOperation operation)
    {
        var type = operation switch
        {
            ICatchClauseOperation clause => clause.ExceptionType.IsException() ? clause.ExceptionType : Exceptions.Root,
            IIsTypeOperation test => test.TypeOperand,
            IPatternOperation pattern => pattern.NarrowedType,
            _ => null,
        };
        if (operation is ICatchClauseOperation { ExceptionType: ITypeParameterSymbol })
            throw Here.Uses("a catch for a type parameter");
        return type.IsException() ? Lowered.Types.Apply(type!) : null;
    }

    Arm Clause(ICatchClauseOperation clause, Thrown exception, Func<List<Code>> cleanups)
    {
        var type = TypeAskedBy(clause)!;
        if (clause.ExceptionDeclarationOrExpression is IVariableDeclaratorOperation { Symbol: var local })
            Variables.Alias(local, exception);
        var matches = Both(exception.IsA(type)!, clause.Filter is null ? One : Filter(clause.Filter, cleanups));
        return new Arm(matches, InOrder(Exceptions.Noted(clause, "caught", type), Statements.Lower(clause.Handler)));
    }

    /// <summary>A filter that throws counts as false. C# runs it before the finally blocks within its try, and the program after.</summary>
    Code Filter(IOperation filter, Func<List<Code>> cleanups)
    {
        Aliases.StartStatement();
        int firstRegister = Registers.Count;
        var passes = Steps.Temporary(Layouts.Boolean);
        var (handler, test) = Attempt([Exceptions.Root], () => passes.Store(0, Expressions.Value(filter)));
        var changesNothing = Linker.ChangesNothing(test, firstRegister);
        Here.Require(
            () => cleanups() is var all && (all.Count == 0 || (changesNothing() && !Linker.MayChange(all, test))),
            "a filter whose order with a finally block within its try matters");
        return InOrder(passes.Store(0, Zero), handler.Label.Enclose(test), passes.Load());
    }
}
