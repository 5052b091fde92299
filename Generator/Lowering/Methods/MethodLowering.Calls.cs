using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Reading;
using PiisDsl.Language;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Methods;

internal sealed partial class MethodLowering
{
    Code[] Invocation(IInvocationOperation call)
    {
        var method = call.TargetMethod;
        if (source.MayBeIntercepted(call.Syntax))
            throw Uses("a call that an interceptor may replace");
        if (method.ReturnsVoid && SourceReader.IsOmitted(method, call.Syntax.SyntaxTree))
            return [Nothing];
        RequireAwaited(call);
        if (method is { Name: nameof(GetHashCode), IsStatic: false, Parameters: [] } && linker.Model.Shape.RefersToAgents)
            throw Forbidden(ModelProblemKind.BadReference, "calls GetHashCode, whose result is up to chance; compare with == instead");
        if (method.MethodKind == MethodKind.DelegateInvoke && call.Instance is { } callee)
            return Call(ClosureOf(callee), Arguments(call.Arguments));
        if ((!source.HasSource(method) || method.IsImplicitlyDeclared) && LibraryCall(call) is { } known)
            return known;
        if (!source.HasSource(method))
            throw Obstructed(method, "has no source in this project");
        if (method.MethodKind == MethodKind.LocalFunction)
            return Call(new Closure(method, null, DeclarerOf(method)), Arguments(call.Arguments));

        if (!method.IsAbstract)
            RequireCallable(method);
        var receiver = CallReceiver(call.Instance, method, call.Arguments);
        var arguments = Arguments(call.Arguments);
        return CallOn(receiver(), call.Instance?.Type, method, arguments, IsBase(call.Instance));
    }

    /// <summary>Evaluates the receiver of a call. What it returns gives the receiver once the arguments have been evaluated.</summary>
    Func<Binding?> CallReceiver(IOperation? instance, IMethodSymbol method, ImmutableArray<IArgumentOperation> arguments)
    {
        var owner = instance is null ? null : ReceiverOf(instance);
        if (owner is not Storage { Access: not Access.Transient } variable)
        {
            owner = owner is null ? null : CopiedIfNeeded(owner, method);
            return () => owner;
        }

        // The compiler copies these before or after the arguments, as it sees fit, so they must be the same at both times.
        bool mayBeCopied = method is { MethodKind: MethodKind.PropertySet, IsReadOnly: true }
            || (variable.Access == Access.ReadOnly && !method.IsReadOnly && !arguments.All(argument => IsPlainRead(argument.Value)));
        if (!mayBeCopied || Layouts.HasCollections(variable.Layout))
            return () => variable;
        var before = Snapshot(variable);
        return () =>
        {
            var same = Flattening.OfChoice("", variable.Layout).Select((cell, index) => cell.Domain is ReferenceDomain
                ? Same(before[index], variable.Load(index))
                : Comparing(Relation.Equal, before[index], variable.Load(index)));
            Emit(If(AllOf([.. same]), Nothing, GiveUpOn("a read-only struct that the arguments of its own call change")));
            return variable;
        };
    }

    /// <summary>Evaluates the arguments as they are written, and returns them in the order of the parameters.</summary>
    Binding[] Arguments(ImmutableArray<IArgumentOperation> arguments)
    {
        var bindings = new Binding[arguments.Length];
        foreach (var argument in arguments)
        {
            var parameter = argument.Parameter ?? throw Unsupported(argument);
            if (argument.ArgumentKind == ArgumentKind.DefaultValue)
                RequireKnownDefault(parameter);
            bindings[parameter.Ordinal] = parameter switch
            {
                { RefKind: not RefKind.None } => Refer(argument.Value),
                _ when IsObject(parameter.Type) => BindObject(argument.Value),
                _ => Hold(Evaluate(argument.Value), LayoutOf(argument.Value.Type ?? parameter.Type)),
            };
        }

        return bindings;
    }

    // The compiler passes zero for a default that it cannot compute, such as a constant that another generator has yet to supply.
    void RequireKnownDefault(IParameterSymbol parameter)
    {
        if (!source.HasSource(parameter) || source.SyntaxOf(parameter) is not ParameterSyntax { Default: { } clause })
            throw Uses($"a default for '{parameter.Name}' that an attribute gives");
        var value = (Bind(clause) as ISymbolInitializerOperation)?.Value ?? throw Uses(UnboundCode);
        Scoped(() => { Evaluate(value); });
    }

    Binding CopiedIfNeeded(Binding owner, IMethodSymbol method) => owner switch
    {
        Copy copy => Stored(copy.Cells, copy.Layout),
        Storage { Access: Access.Transient } storage => Stored(Read(storage), storage.Layout),
        Storage { Access: Access.ReadOnly } storage when !method.IsReadOnly => Stored(Read(storage), storage.Layout),
        _ => owner,
    };

    /// <summary>Calls whichever override the receiver has.</summary>
    Code[] CallOn(Binding? owner, ITypeSymbol? type, IMethodSymbol named, Binding[] arguments, bool isOnBase = false)
    {
        if (named.IsStatic || owner is null)
            return Call(named, null, arguments);
        if (owner is not Known { Value: var agent })
        {
            bool isAutomatic = source.IsAutomatic(named);
            return isAutomatic ? UseBackingField(owner, type!, named, arguments) : Call(named, CopiedIfNeeded(owner, named), arguments);
        }

        if (!source.HasSource(named) || !type!.IsReferenceType)
            throw Obstructed(named, "has no source in this project");
        Follow(agent);
        var result = layouts.Of(ResultTypeOf(named));
        var overrides = ComponentsOf(agent, type)
            .GroupBy<int, IMethodSymbol>(Override, SymbolEqualityComparer.Default).ToList();
        return overrides switch
        {
            [] => Fail(result),
            [var only] when source.IsAutomatic(only.Key) => UseBackingField(owner, type, only.Key, arguments),
            [var only] => CallOnAgent(only.Key),
            _ => Merge(result ?? layouts.Integer, give => overrides.Skip(1).Aggregate(
                give(() => Call(overrides[0].Key, owner, arguments)),
                (others, next) => If(HasOneOf(agent, [.. next]), give(() => Call(next.Key, owner, arguments)), others))),
        };

        IMethodSymbol Override(int component) =>
            (IMethodSymbol)named.OverrideIn(isOnBase ? (INamedTypeSymbol)type : linker.Model.Components[component].Type);

        Code[] CallOnAgent(IMethodSymbol target)
        {
            RequireAgent(agent);
            return Call(target, owner, arguments);
        }
    }

    static Code HasOneOf(Code agent, int[] templates) => AnyOf(Array.ConvertAll(templates, template => HasTemplate(agent, template)));

    Code[] UseBackingField(Binding owner, ITypeSymbol type, IMethodSymbol accessor, Binding[] arguments)
    {
        var storage = MemberOf(owner, type, accessor.AssociatedSymbol!);
        return arguments is [var value] ? [Consume(Write(storage, Read(value)), storage.Layout)] : Read(storage);
    }

    Code[] Call(Closure closure, Binding[] arguments) => closure.Receiver is null
        ? Call(closure.Method, null, arguments, closure.Enclosing)
        : CallOn(closure.Receiver, closure.Method.ContainingType, closure.Method, arguments);

    Code[] Call(IMethodSymbol method, Binding? owner, Binding[] arguments, MethodLowering? enclosing = null)
    {
        if (!isEntry)
            RequireCallable(method);
        var passed = new List<Code>();
        Binding?[] known = [Specialize(owner, passed), .. arguments.Select(argument => Specialize(argument, passed))];
        var callee = linker.Find(new Signature(method, context, new(known), enclosing));
        Callees.Add(callee);
        var invoke = new Invoke(callee.Id, passed.ToValueList());
        RequireCollectionsToStay(invoke);
        if (callee.Result is null)
            return [invoke];
        Emit(invoke);
        return Snapshot(callee.Result);
    }

    /// <summary>Splits an argument into what the procedure is lowered for, and what the call passes.</summary>
    Binding? Specialize(Binding? argument, List<Code> passed)
    {
        switch (argument)
        {
            case Known known when !isEntry && !registers.IsNamedAgent(known.Value):
            case Copy:
                passed.AddRange(Read(argument));
                return null;
            case Storage storage:
                bool passesOwner = storage.Owner is not null && !registers.IsNamedAgent(storage.Owner);
                passed.AddRange(new[] { passesOwner ? storage.Owner : null, storage.Offset }.OfType<Code>());
                return storage with
                {
                    Owner = passesOwner ? Signature.Passed : storage.Owner,
                    Offset = storage.Offset is null ? null : Signature.Passed,
                    Access = Access.Writable,
                };
            default:
                return argument;
        }
    }

    void RequireCallable(IMethodSymbol method)
    {
        if (source.FindObstacle(method) is { } obstacle)
            throw Obstructed(method, obstacle);
    }
}
