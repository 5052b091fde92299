using PiisDsl.Generator.Lowering.Awaits;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary>An awaited method is called like any other, and a step's end is marked, for the splitter to find.</summary>
internal sealed class AwaitExpressions(MethodTranslation translation) : Translator(translation)
{
    const string WhatToAwait = "await Step.Next(), Step.When(...), Step.Choose<T>() or an async method of the model";

    static bool IsStep(ISymbol? method) => method?.ContainingType?.DottedName() == "PiisDsl.Step";

    /// <param name="task">What stands after <c>await</c>.</param>
    public Code[] Lower(IOperation task)
    {
        if (task is IPropertyReferenceOperation { Instance: { } owner, Arguments.IsEmpty: true, Property: var property }
            && Layouts.IsOwned(owner.Type) && property.Type.IsTask() && !owner.IsBase())
        {
            return Awaited(Properties.Get(Objects.Bind(owner), owner.Type!, property));
        }

        if (Layouts.IsOwned(task.Type))
            return AwaitObject(task);
        if (task is not IInvocationOperation { TargetMethod: var method } call)
            throw task is IInvalidOperation ? Here.Unsupported(task) : Here.BadAwait($"awaits {Cursor.Quote(task.Syntax)}; {WhatToAwait}");
        bool isOfModel = method.ReturnType.IsTask() && (Source.HasSource(method) || method.MethodKind == MethodKind.DelegateInvoke);
        if (!isOfModel && !IsStep(method))
            throw Here.BadAwait($"awaits '{method.KnownName()}', which the checker cannot schedule; {WhatToAwait}");

        return Awaited(isOfModel ? Calls.Invocation(call, isAwaited: true) : Suspend(call));
    }

    /// <summary>An object can be awaited if it hands out the awaiter of one of its own methods, which is then what is awaited.</summary>
    Code[] AwaitObject(IOperation awaitable)
    {
        var self = Objects.Bind(awaitable);
        var getter = awaitable.Type!.GetMembers("GetAwaiter") is [IMethodSymbol { IsVirtual: false, IsOverride: false } only] ? only : null;
        var body = getter is null || Source.SyntaxOf(getter) is not { } syntax ? null : Variables.Bind(syntax) as IMethodBodyOperation;
        if ((body?.ExpressionBody ?? body?.BlockBody)?.Operations is not [IReturnOperation { ReturnedValue: IInvocationOperation outer }]
            || outer is not { TargetMethod.Name: "GetAwaiter", Instance: IInvocationOperation call }
            || call.Instance is not IInstanceReferenceOperation || call.Instance.IsBase()
            || !call.Type!.IsTask() || !call.Arguments.All(argument => argument.IsImplicit))
        {
            throw Here.BadAwait($"awaits {Cursor.Quote(awaitable.Syntax)}; give it 'GetAwaiter() => WaitAsync().GetAwaiter()'");
        }

        var method = TypeArguments.None.With(Lowered.Types.Apply(getter!)).Apply(call.TargetMethod);
        return Awaited(Calls.CallOn(self, awaitable.Type, method, Calls.Arguments(call.Arguments)));
    }

    Code[] Awaited(Code[] cells)
    {
        Aliases.NoteAwait();
        return cells;
    }

    Code[] Suspend(IInvocationOperation call)
    {
        var test = call.Arguments is [var argument] ? Objects.ClosureOf(argument.Value) : null;
        var choice = call.TargetMethod.TypeArguments is [var type] ? ChoiceOf(Lowered.Types.Apply(type), test) : null;
        Linker.Suspensions.Add(new Suspension(Lowered.Subject, Here.Syntax!, choice));
        Steps.Emit(Suspension.Marker(Linker.Suspensions.Count - 1));
        var cells = choice is null ? [Nothing]
            : choice.Layout is ScalarLayout ? Steps.ReadNow(choice.Storage)
            : Nullables.OfChoice(Steps.Snapshot(choice.Storage), choice.Layout);
        if (test is not null)
            Steps.Emit(WaitFor(test, choice is null ? [] : [Steps.Hold(cells, Here.LayoutOf(choice.Layout.Type))]));
        return cells;
    }

    Code WaitFor(Closure test, Binding[] arguments)
    {
        int firstRegister = Registers.Count;

        // The checker runs the test, so the method cannot catch what it throws.
        var holds = Exceptions.Catching([], () => Steps.Scoped(() => Calls.Call(test, arguments)[0]));
        var complaint = Here.BadAwait("waits for a test that changes something; make the change after the await");
        Here.Require(Linker.ChangesNothing(holds, firstRegister), complaint);
        return If(holds, Nothing, new Exit(Suspension.Refusal));
    }

    /// <summary>The values are those of a choice parameter with the type, and with the attributes of the test's parameter.</summary>
    RegisterGroup ChoiceOf(ITypeSymbol type, Closure? test)
    {
        var declared = test?.Method.Parameters[0];
        var action = Source.Compilation.GetTypeByMetadataName("System.Action`1")!.Construct([type], [type.NullableAnnotation]);
        var parameter = action.DelegateInvokeMethod!.Parameters[0];
        var context = new ReadingContext(Linker.Model.Components[Here.Context.Caller].Type, Source.Compilation, [], default);
        if (LayoutReader.OfChoice(parameter, name => declared?.FindAttribute(name), context) is not { } layout)
        {
            string reason = context.Problems[0].Message.Replace($"'{parameter.Name}'", "'T'").TrimEnd('.');
            throw Here.BadAwait($"chooses a value of type '{type.KnownName()}', which no choice parameter can have. {reason}");
        }

        var registers = Linker.Shared((nameof(ChoiceOf), layout), layout);
        var listed = registers.Cells.Where(cell => cell.Domain is { IsReference: false, IsUnbounded: false });
        return Choices.Count(listed.ToValueList()) <= Choices.Limit
            ? registers
            : throw Here.BadAwait($"chooses among too many values of '{type.KnownName()}'; narrow its ranges, or choose it in parts");
    }

    /// <summary>The value of a <c>return</c>. A method that is not async passes a task on, which comes to awaiting it.</summary>
    public Code[] ReturnedBy(IOperation value)
    {
        if (Layouts.IsOwned(Lowered.Method?.ResultType()))
            return [Nothing];
        if (Lowered.Method is not { IsAsync: false } method || !method.ReturnType.IsTask())
            return Expressions.Evaluate(value);
        return Here.At(value, () => value switch
        {
            _ when Jumps.IsInTry => throw Here.BadAwait("returns a task in a try, which it leaves before the task ends; make it async"),
            IPropertyReferenceOperation { Property: { Name: "CompletedTask", ContainingType: var type } } when type.IsTask() => [Nothing],
            IInvocationOperation { TargetMethod: { Name: "FromResult", ContainingType: var type }, Arguments: [var result] }
                when type.IsTask() => Expressions.Evaluate(result.Value),
            _ => Lower(value),
        });
    }

    /// <summary>Where the model has no action of several steps, an async method is just code that only the real objects can run.</summary>
    public void RequireAwaited(IInvocationOperation call)
    {
        var method = call.TargetMethod;
        bool startsTask = method.IsAsync || method.ReturnType.IsTask();
        if (!(IsStep(method) ? method.IsStatic : startsTask))
            return;
        Here.Syntax = call.Syntax;
        if (!IsStep(method) && !Linker.HasActionsOfSeveralSteps && !MentionsStep(method))
            throw Here.Obstructed(method, Source.HasSource(method) ? "is async" : "has no source in this project");
        throw Here.BadAwait(method.ReturnsVoid
            ? $"calls '{method.KnownName()}', which is async void, so nothing can wait for it; let it return Task, and await it"
            : $"calls '{method.KnownName()}' without awaiting it; await the call itself, in an [Async] action that is 'async Task'");
    }

    bool MentionsStep(IMethodSymbol method) =>
        Source.HasSource(method) && Source.SyntaxOf(method)?.DescendantTokens().Any(token => token.ValueText == "Step") == true;
}
