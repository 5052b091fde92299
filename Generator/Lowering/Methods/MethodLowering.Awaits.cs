using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Lowering.Awaits;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Methods;

/// <summary>An awaited method is called like any other, and a step's end is marked, for the splitter to find.</summary>
internal sealed partial class MethodLowering
{
    const string WhatToAwait = "await Step.Next(), Step.When(...), Step.Choose<T>() or an async method of the model";

    IOperation? awaitedCall;

    public bool IsAwaited => !isEntry && Method?.ReturnType.IsTask() == true;

    /// <summary>The arrays and queues that the method holds while other steps run, each with the complaint if one replaces it.</summary>
    public Dictionary<Start, DeclinedException> HeldAcrossAwaits { get; } = [];

    static bool IsStep(ISymbol? method) => method?.ContainingType?.DottedName() == "PiisDsl.Step";

    /// <summary>The type of what a call gives, once it is awaited; null for none.</summary>
    static ITypeSymbol? ResultTypeOf(IMethodSymbol method) =>
        method.ReturnsVoid ? null
        : method.ReturnType.IsTask() ? ((INamedTypeSymbol)method.ReturnType).TypeArguments.FirstOrDefault()
        : method.ReturnType;

    DeclinedException BadAwait(string complaint) => Forbidden(ModelProblemKind.BadAwait, complaint);

    /// <param name="task">What stands after <c>await</c>.</param>
    Code[] Await(IOperation task)
    {
        if (task is not IInvocationOperation { TargetMethod: var method } call)
            throw task is IInvalidOperation ? Unsupported(task) : BadAwait($"awaits {Quote(task.Syntax)}; {WhatToAwait}");
        bool isOfModel = method.ReturnType.IsTask() && (source.HasSource(method) || method.MethodKind == MethodKind.DelegateInvoke);
        if (!isOfModel && !IsStep(method))
            throw BadAwait($"awaits '{method.KnownName()}', which the checker cannot schedule; {WhatToAwait}");

        var outer = awaitedCall;
        awaitedCall = call;
        var cells = isOfModel ? Invocation(call) : [Suspend(call)];
        awaitedCall = outer;
        foreach (var member in reached.Concat(kept))
            HeldAcrossAwaits[member] = BadAwait("holds an array or a queue across an await, so no step may replace it; change it in place");
        return cells;
    }

    Code Suspend(IInvocationOperation call)
    {
        var test = call.Arguments is [var argument] ? ClosureOf(argument.Value) : null;
        var choice = call.TargetMethod.TypeArguments is [var type] ? ChoiceOf(type) : null;
        linker.Suspensions.Add(new Suspension(Subject, at!, choice));
        Emit(Suspension.Marker(linker.Suspensions.Count - 1));
        if (choice is not null)
            return Pin(choice.Storage.Load(), choice.Layout);
        if (test is null)
            return Nothing;

        int firstRegister = registers.Count;
        var holds = Scoped(() => Call(test, [])[0]);
        int endRegister = registers.Count;
        var complaint = BadAwait("waits for a test that changes something; make the change after the await");
        conditions.Add((() => ChangesNothing(holds, firstRegister, endRegister), complaint));
        return If(holds, Nothing, new Exit(Suspension.Refusal));
    }

    /// <summary>The test writes only the locals of what it calls, and the registers that were made for it.</summary>
    bool ChangesNothing(Code test, int firstRegister, int endRegister)
    {
        var called = linker.CalledBy(test);
        return linker.RunBy(test).OfType<Store>().All(store => store.Place is Register { Index: var register }
            && registers[register].Owner is { } owner
            && (called.Contains(owner) || (register >= firstRegister && register < endRegister)));
    }

    RegisterGroup ChoiceOf(ITypeSymbol type)
    {
        if (layouts.Of(type) is not ScalarLayout { Domain: BooleanDomain or EnumDomain { Members.Count: > 0 } } layout)
            throw BadAwait($"chooses a value of type '{type.KnownName()}'; choose a bool or an enum");
        return layout.Domain.Count <= Choices.Limit
            ? linker.Shared((nameof(ChoiceOf), layout), layout)
            : throw BadAwait($"chooses among too many values of '{type.KnownName()}'; choose its flags one by one");
    }

    /// <summary>The value of a <c>return</c>. A method that is not async passes a task on, which comes to awaiting it.</summary>
    Code[] ReturnedBy(IOperation value)
    {
        if (Method is not { IsAsync: false } method || !method.ReturnType.IsTask())
            return Evaluate(value);
        return At(value, () => value switch
        {
            _ when attempts.Count > 0 => throw BadAwait("returns a task in a try, whose finally runs before the task ends; make it async"),
            IPropertyReferenceOperation { Property: { Name: "CompletedTask", ContainingType: var type } } when type.IsTask() => [Nothing],
            IInvocationOperation { TargetMethod: { Name: "FromResult", ContainingType: var type }, Arguments: [var result] }
                when type.IsTask() => Evaluate(result.Value),
            _ => Await(value),
        });
    }

    /// <summary>Where the model has no action of several steps, an async method is just code that only the real objects can run.</summary>
    void RequireAwaited(IInvocationOperation call)
    {
        var method = call.TargetMethod;
        bool startsTask = method.IsAsync || method.ReturnType.IsTask();
        if (call == awaitedCall || !(IsStep(method) ? method.IsStatic : startsTask))
            return;
        if (!IsStep(method) && !linker.HasActionsOfSeveralSteps && !MentionsStep(method))
            throw Obstructed(method, source.HasSource(method) ? "is async" : "has no source in this project");
        throw BadAwait(method.ReturnsVoid
            ? $"calls '{method.KnownName()}', which is async void, so nothing can wait for it; let it return Task, and await it"
            : $"calls '{method.KnownName()}' without awaiting it; await the call itself, in an [Async] action that is 'async Task'");
    }

    bool MentionsStep(IMethodSymbol method) =>
        source.HasSource(method) && source.SyntaxOf(method)?.DescendantTokens().Any(token => token.ValueText == "Step") == true;
}
