using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary>
/// Makes and throws exceptions. Where no <c>catch</c> is around, to throw is a fault. Otherwise it is a jump to the nearest handler, and
/// a method hands the exception to its caller in shared registers.
/// </summary>
internal sealed class Exceptions(MethodTranslation translation) : Translator(translation)
{
    /// <summary>The types that the handlers within reach ask for.</summary>
    List<INamedTypeSymbol> Sought =>
        [.. Here.Context.Caught.Where(caught => caught.SweepDepth == Here.Context.SweepDepth).Select(caught => caught.Type)];

    public INamedTypeSymbol Root => Named("System.Exception");

    INamedTypeSymbol Named(string name) => Source.Compilation.GetTypeByMetadataName(name) ?? throw Here.Unbound();

    /// <summary>A <c>throw</c>, as a statement or an expression.</summary>
    public Code Throw(IThrowOperation statement) => Steps.Scoped(() =>
    {
        if (statement.Exception?.Unconverted() is not { } exception)
            return Raise(Jumps.Handled.Peek());
        var type = (exception as IObjectCreationOperation)?.Type as INamedTypeSymbol;

        // With no catch around, the call is a fault whatever is thrown, and also if making the exception throws.
        if (Here.Context.Caught.Count == 0)
            return new Throw();
        var thrown = Objects.Bind(exception) as Thrown ?? throw Here.Unsupported(exception);
        return InOrder(type is null ? Nothing : Noted(statement, "thrown", type), Raise(thrown));
    });

    /// <summary>What a library method throws if a test holds. All that C# evaluates before the call must have been emitted.</summary>
    public Code ThrowIf(Code test, string type) => If(test, Raise(new Thrown(new([])) { Class = Named(type) }));

    /// <summary>Lets a trace say that an exception was thrown or caught here.</summary>
    public Code Noted(IOperation place, string verb, ITypeSymbol type) =>
        Marked(Nothing, Here.IsTraced ? Linker.Marks.OfException(place, verb, type) : null);

    public Code Raise(Thrown exception)
    {
        if (Sought.Count > 0)
        {
            var handler = Jumps.Handlers.Peek();
            return InOrder(Fill(handler.Facts, CellsFor), Jumps.To(handler.Label));
        }

        var mayBeCaught = AnyOf([.. Here.Context.Caught.Select(caught => exception.IsA(caught.Type) ?? One)]);
        return mayBeCaught == Zero
            ? new Throw()
            : If(mayBeCaught, Here.GiveUpOn("an exception that leaves a query, a pattern, a constructor or a call of Others"), new Throw());

        Code[] CellsFor(Fact fact) => fact.Question is ITypeSymbol type
            ? [exception.IsA(type) ?? throw Here.Uses($"a test for '{type.Name}' of an exception that was caught elsewhere")]
            : exception.AnswerTo(fact.Question)?.LoadAll() ?? Layouts.DefaultOf(fact.Answer.Layout);
    }

    /// <summary>Finds out about an exception that is made here.</summary>
    public Thrown Create(IObjectCreationOperation creation)
    {
        var type = (INamedTypeSymbol)Lowered.Types.Apply(creation.Type!);
        var constructor = creation.Constructor ?? throw Here.Unbound();
        var arguments = Calls.Arguments(creation.Arguments);
        if (!Source.HasSource(type))
        {
            RequirePlain(constructor);
            return creation.Initializer is null ? new Thrown(new([])) { Class = type } : throw Here.Unsupported(creation.Initializer);
        }

        if (type.MembersWithInherited().FirstOrDefault(member => member.IsOverride) is { } overriding)
            throw Here.Obstructed(overriding, "overrides a member of an exception");
        var layout = Layouts.OfLocalObject(type) ?? throw Here.UsesValueOf(type);
        var storage = Steps.Stored(Layouts.DefaultOf(layout), layout);
        Steps.Emit(Calls.Call(constructor, storage, arguments)[0]);
        Constructors.RunObjectInitializer(storage, creation.Initializer);
        var fields = layout.Fields.Where(part => IsFact(part.Storage))
            .Select(part => new Fact(part.Storage, storage.Part(part.Layout, part.Offset)));
        return new Thrown(fields.ToValueList()) { Class = type };
    }

    /// <summary>The constructors of .NET's own exceptions only keep their arguments, but for one that checks them.</summary>
    public void RequirePlain(IMethodSymbol constructor)
    {
        string name = constructor.ContainingType.DottedName();
        if (!name.StartsWith("System.", StringComparison.Ordinal) || name == "System.AggregateException")
            throw Here.LacksSource(constructor);
    }

    /// <summary>A handler for the code that is lowered next, and the code that must run before that.</summary>
    public (Handler Handler, Code Reset) NewHandler()
    {
        var handler = new Handler(Jumps.NewLabel(), FactsIn((_, layout) => Steps.NewRegisters(layout)));

        // Otherwise an await on the way would have to remember an earlier exception.
        return (handler, Fill(handler.Facts, fact => Layouts.DefaultOf(fact.Answer.Layout)));
    }

    /// <summary>The body of a method. If a caller may catch what it throws, it ends by telling whether it did.</summary>
    public Code Method(Func<Code> lower)
    {
        if (Sought.Count == 0)
            return RuntimeExceptions.Guard(Steps.Scoped(lower));
        var (handler, reset) = NewHandler();
        var result = Layouts.Of(Lowered.Method!.ResultType()) is ScalarLayout layout ? Steps.Temporary(layout) : null;
        Jumps.Handlers.Push(handler);
        var body = RuntimeExceptions.Guard(Steps.Scoped(lower));
        return InOrder(
            reset,
            result?.Store(0, Layouts.DefaultOf(result.Layout)[0]) ?? Nothing,
            handler.Label.Enclose(result?.Store(0, body) ?? body),
            CopyAll(handler.Facts, SharedFacts()),
            result?.Load() ?? Nothing);
    }

    /// <summary>A call, after which an exception of the callee goes on to the handler here.</summary>
    /// <param name="result">Null unless the call has a value.</param>
    public Code Propagating(Invoke call, ScalarLayout? result)
    {
        if (Sought.Count == 0)
            return call;
        var (handler, shared) = (Jumps.Handlers.Peek(), SharedFacts());
        var value = result is null ? null : Steps.Temporary(result);
        var unwind = InOrder(CopyAll(shared, handler.Facts), Jumps.To(handler.Label));
        return InOrder(value?.Store(0, call) ?? call, If(shared[0].Answer.Load(), unwind), value?.Load() ?? Nothing);
    }

    /// <summary>Lowers code that C# may run in another order or not at all, so that no exception can be followed out of it.</summary>
    public T OutOfReach<T>(Func<T> lower) =>
        Catching([.. Here.Context.Caught.Select(caught => caught with { SweepDepth = Catchable.OutOfReach })], lower);

    /// <summary>Lowers code with just these clauses around it.</summary>
    public T Catching<T>(IEnumerable<Catchable> caught, Func<T> lower)
    {
        var outer = Here.Context;
        Here.Context = outer with { Caught = caught.Distinct().ToValueList() };
        var result = lower();
        Here.Context = outer;
        return result;
    }

    static Code Fill(IEnumerable<Fact> facts, Func<Fact, Code[]> cellsFor) =>
        InOrder([.. facts.SelectMany(fact => cellsFor(fact).Select((cell, index) => fact.Answer.Store(index, cell)))]);

    static Code CopyAll(IEnumerable<Fact> from, IEnumerable<Fact> to) =>
        Fill(to, fact => from.First(source => source.Question.IsSameAs(fact.Question)).Answer.LoadAll());

    bool IsFact(IFieldSymbol field) => field.IsReadOnly && Source.HasSource(field) && Layouts.Of(field.Type) is not null;

    ValueList<Fact> SharedFacts() =>
        FactsIn((question, layout) => Linker.Shared((nameof(Thrown), question, Here.Context.SweepDepth), layout));

    ValueList<Fact> FactsIn(Func<ISymbol, Layout, RegisterGroup> allocate)
    {
        IEnumerable<ISymbol> questions = [Root, .. Sought, .. Sought.SelectMany(type => type.StoredFields().Where(IsFact))];
        return questions.Distinct(SymbolEqualityComparer.Default).Select(FactFor).ToValueList();

        Fact FactFor(ISymbol question)
        {
            var registers = allocate(question, Layouts.Of(question.ValueType()) ?? Layouts.Boolean);
            registers.CarriesException = true;
            return new Fact(question, registers.Storage);
        }
    }
}
