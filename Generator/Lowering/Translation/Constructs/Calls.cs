using System.Collections.Immutable;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary>Calls of the model's own methods, with their receivers and arguments.</summary>
internal sealed class Calls(MethodTranslation translation) : Translator(translation)
{
    public Code[] Invocation(IInvocationOperation call, bool isAwaited = false)
    {
        var method = call.TargetMethod;
        if (Source.MayBeIntercepted(call.Syntax))
            throw Here.Uses("a call that an interceptor may replace");
        if (method.ReturnsVoid && SourceReader.IsOmitted(method, call.Syntax.SyntaxTree))
            return [Nothing];
        if (!isAwaited)
            AwaitExpressions.RequireAwaited(call);
        if (method is { Name: nameof(GetHashCode), IsStatic: false, Parameters: [] } && Linker.Model.Shape.RefersToAgents)
            throw Here.Forbidden(ModelProblemKind.BadReference, "calls GetHashCode, whose result is up to chance; compare with == instead");
        if (method.MethodKind == MethodKind.DelegateInvoke && call.Instance is { } callee)
            return Call(Objects.ClosureOf(callee), Arguments(call.Arguments));
        if ((!Source.HasSource(method) || method.IsImplicitlyDeclared) && LibraryCalls.TryLower(call) is { } known)
            return known;
        if (!Source.HasSource(method))
            throw Sequences.Unknown(call);
        if (method.MethodKind == MethodKind.LocalFunction)
            return Call(new Closure(method, null, Variables.DeclarerOf(method)), Arguments(call.Arguments));

        if (!method.IsAbstract)
            RequireCallable(method);
        var receiver = Receiver(call.Instance, method, call.Arguments);
        var arguments = Arguments(call.Arguments);
        return CallOn(receiver(), call.Instance?.Type, method, arguments, call.Instance.IsBase());
    }

    /// <summary>Evaluates the receiver of a call. What it returns gives the receiver once the arguments have been evaluated.</summary>
    public Func<Binding?> Receiver(IOperation? instance, IMethodSymbol method, ImmutableArray<IArgumentOperation> arguments)
    {
        var owner = instance is null ? null : Places.ReceiverOf(instance);
        if (OwnedObjects.LayoutIn(owner) is not null)
            return () => owner;
        if (owner is not Storage { Access: not Access.Transient } variable)
        {
            owner = owner is null ? null : CopiedIfNeeded(owner, method);
            return () => owner;
        }

        // The compiler copies these before or after the arguments, as it sees fit, so they must be the same at both times.
        bool mayBeCopied = method is { MethodKind: MethodKind.PropertySet, IsReadOnly: true }
            || (variable.Access == Access.ReadOnly && !method.IsReadOnly && !arguments.All(argument => argument.Value.IsPlainRead()));
        if (!mayBeCopied || Layouts.HasCollections(variable.Layout))
            return () => variable;
        var before = Steps.Snapshot(variable);
        return () =>
        {
            var same = Flattening.OfChoice("", variable.Layout).Select((cell, index) => cell.Domain is ReferenceDomain
                ? Same(before[index], variable.Load(index))
                : Equal(before[index], variable.Load(index)));
            Steps.Emit(If(AllOf([.. same]), Nothing, Here.GiveUpOn("a read-only struct that the arguments of its own call change")));
            return variable;
        };
    }

    /// <summary>Evaluates the arguments as they are written, and returns them in the order of the parameters.</summary>
    public Binding[] Arguments(ImmutableArray<IArgumentOperation> arguments)
    {
        var bindings = new Binding[arguments.Length];
        foreach (var argument in arguments)
        {
            var parameter = argument.Parameter ?? throw Here.Unsupported(argument);
            if (argument.ArgumentKind == ArgumentKind.DefaultValue)
                RequireKnownDefault(parameter);
            bindings[parameter.Ordinal] = parameter switch
            {
                { RefKind: not RefKind.None } => Places.Refer(argument.Value),
                _ when Texts.IsOpaque(parameter.Type) => Texts.Make(argument.Value),
                _ when Objects.IsObject(parameter.Type) => Objects.Bind(argument.Value),
                _ => Steps.Hold(Expressions.Evaluate(argument.Value), Here.LayoutOf(argument.Value.Type ?? parameter.Type)),
            };
        }

        return bindings;
    }

    // The compiler passes zero for a default that it cannot compute, such as a constant that another generator has yet to supply.
    void RequireKnownDefault(IParameterSymbol parameter)
    {
        if (!Source.HasSource(parameter) || Source.SyntaxOf(parameter) is not ParameterSyntax { Default: { } clause })
            throw Here.Uses($"a default for '{parameter.Name}' that an attribute gives");
        var value = (Variables.Bind(clause) as ISymbolInitializerOperation)?.Value ?? throw Here.Unbound();
        if (!value.IsNullLiteral() && value.Syntax is not LiteralExpressionSyntax)
            Steps.Scoped(() => { Expressions.Evaluate(value); });
    }

    Binding CopiedIfNeeded(Binding owner, IMethodSymbol method) => owner switch
    {
        Copy copy => Steps.Stored(copy.Cells, copy.Layout),
        Storage { Access: Access.Transient } storage => Steps.Stored(Steps.Read(storage), storage.Layout),
        Storage { Access: Access.ReadOnly } storage when !method.IsReadOnly => Steps.Stored(Steps.Read(storage), storage.Layout),
        _ => owner,
    };

    /// <summary>Calls whichever override the receiver has.</summary>
    public Code[] CallOn(Binding? owner, ITypeSymbol? type, IMethodSymbol named, Binding[] arguments, bool isOnBase = false)
    {
        if (owner is Storage collection && !Source.HasSource(named) && Collections.TryCall(collection, named.Name, arguments) is { } known)
            return known;
        if (named.IsStatic || owner is null)
            return Call(named, null, arguments);
        if (owner is Thrown && (named.IsVirtual || named.IsAbstract || named.IsOverride))
            throw Here.Obstructed(named, "is a virtual member of an exception");
        var instance = Nullables.Dereference(owner);
        if (OwnedObjects.LayoutIn(instance) is { } layout)
        {
            owner = (Storage)instance with { Access = Access.Writable };
            named = isOnBase ? (IMethodSymbol)named.OverrideIn((INamedTypeSymbol)type!) : OwnedObjects.Dispatch(layout, named);
        }

        if (owner is not Known && Source.IsAutomatic(named))
            return Properties.UseBackingField(owner, type!, named, arguments);
        if (owner is not Known { Value: var agent })
            return Call(named, CopiedIfNeeded(owner, named), arguments);

        if (!Source.HasSource(named) || !type!.IsReferenceType)
            throw Here.LacksSource(named);
        Rules.Follow(agent);
        var result = Layouts.Of(named.ResultType());
        var overrides = Agents.ComponentsOf(agent, type).GroupBy<int, IMethodSymbol>(Override, SymbolEqualityComparer.Default).ToList();
        return overrides switch
        {
            [] => Steps.Fail(result),
            [var only] when Source.IsAutomatic(only.Key) => Properties.UseBackingField(owner, type, only.Key, arguments),
            [var only] => CallOnAgent(only.Key),
            _ => Steps.Merge(result ?? Layouts.Integer, give => overrides.Skip(1).Aggregate(
                give(() => Call(overrides[0].Key, owner, arguments)),
                (others, next) => If(Agents.HasOneOf(agent, [.. next]), give(() => Call(next.Key, owner, arguments)), others))),
        };

        IMethodSymbol Override(int component) =>
            (IMethodSymbol)named.OverrideIn(isOnBase ? (INamedTypeSymbol)type : Linker.Model.Components[component].Type);

        Code[] CallOnAgent(IMethodSymbol target)
        {
            Steps.RequireAgent(agent);
            return Call(target, owner, arguments);
        }
    }

    public Code[] Call(Closure closure, Binding[] arguments) => closure.Receiver is null
        ? Call(closure.Method, null, arguments, closure.Enclosing)
        : CallOn(closure.Receiver, closure.Method.ContainingType, closure.Method, arguments);

    public Code[] Call(IMethodSymbol method, Binding? owner, Binding[] arguments, Variables? enclosing = null)
    {
        if (!Lowered.IsEntry)
            RequireCallable(method);
        var passed = new List<Code>();
        Binding?[] known = [Specialize(owner, passed), .. arguments.Select(argument => Specialize(argument, passed))];
        var types = (enclosing?.Owner.Types ?? TypeArguments.None).With(Lowered.Types.Apply(method));
        if (types.FindObstacle() is { } obstacle)
            throw Here.Obstructed(method, obstacle);
        var callee = Linker.Find(new Signature(method.OriginalDefinition, Here.Context, new(known), enclosing) { Types = types });
        Lowered.Callees.Add(callee);
        var invoke = new Invoke(callee.Id, passed.ToValueList());
        Aliases.RequireToOutlast(invoke);
        var call = Exceptions.Propagating(invoke, Layouts.For(types).Of(method.OriginalDefinition.ResultType()) as ScalarLayout);
        if (callee.Result is null)
            return [call];
        Steps.Emit(call);
        return Steps.Snapshot(callee.Result);
    }

    /// <summary>Splits an argument into what the procedure is lowered for, and what the call passes.</summary>
    Binding? Specialize(Binding? argument, List<Code> passed)
    {
        switch (argument)
        {
            case Known known when !Lowered.IsEntry && !Registers.IsNamedAgent(known.Value):
            case Copy:
                passed.AddRange(Steps.Read(argument));
                return null;
            case Storage storage:
                bool passesOwner = storage.Owner is not null && !Registers.IsNamedAgent(storage.Owner);
                passed.AddRange(new[] { passesOwner ? storage.Owner : null, storage.Offset }.OfType<Code>());
                passed.AddRange(storage.Keys);
                return storage with
                {
                    Owner = passesOwner ? Signature.Passed : storage.Owner,
                    Offset = storage.Offset is null ? null : Signature.Passed,
                    Keys = storage.Keys.Select(_ => Signature.Passed).ToValueList(),
                    IsFound = null,
                    Access = Access.Writable,
                };
            default:
                return argument;
        }
    }

    void RequireCallable(IMethodSymbol method)
    {
        if (Source.FindObstacle(method) is { } obstacle)
            throw Here.Obstructed(method, obstacle);
    }
}
