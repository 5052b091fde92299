using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Evaluation.Running;

namespace PiisDsl.Generator.Evaluation.Translation;

internal sealed partial class Translator
{
    /// <param name="result">Where a returned tuple goes; null if the result is a scalar or is not needed.</param>
    Code Invocation(IInvocationOperation call, Cell[]? result)
    {
        if (linker.MayBeIntercepted(call.Syntax))
            throw Uses("a call that an interceptor may replace", call);
        if (!linker.HasSource(call.TargetMethod) && LibraryCall(call) is { } known)
            return known;

        bool isLocal = call.TargetMethod.MethodKind == MethodKind.LocalFunction;
        var (instance, target) = isLocal ? (Instances.This, call.TargetMethod) : Resolve(call.Instance, call.TargetMethod, call);
        RequireCallable(target, call.Syntax.GetLocation());

        var instances = new Instances(instance, new Component?[target.Parameters.Length], isLocal ? DeclarerOf(target) : null);
        var steps = new List<Code>();
        var arguments = Arguments(call, steps, instances.Arguments);
        steps.Add(Invoke(Callee(target, instances, call.Syntax.GetLocation()), arguments, result));
        return Sequence(steps);
    }

    /// <summary>Adds steps that evaluate the arguments as written, and returns their cells in the order of the parameters.</summary>
    Cell[] Arguments(IInvocationOperation call, List<Code> steps, Component?[] instances)
    {
        var cells = new Cell[]?[instances.Length];
        foreach (var argument in call.Arguments)
        {
            var parameter = argument.Parameter ?? throw Unsupported(argument);
            if (argument.ArgumentKind == ArgumentKind.DefaultValue)
                RequireKnownDefault(parameter, call);

            if (WidthOf(parameter.Type) is not { } width)
            {
                instances[parameter.Ordinal] = InstanceOf(argument.Value);
                continue;
            }

            var passed = cells[parameter.Ordinal] = NewCells(width);
            steps.Add(parameter.RefKind is RefKind.Ref or RefKind.Out ? Refer(argument.Value, passed) : Into(argument.Value, passed));
        }

        return [.. cells.SelectMany(passed => passed ?? [])];
    }

    // The compiler passes zero for a default that it cannot compute, such as a constant that another generator has yet to supply.
    void RequireKnownDefault(IParameterSymbol parameter, IOperation call)
    {
        if (linker.HasSource(parameter) && linker.SyntaxOf(parameter) is ParameterSyntax { Default: { } clause })
            Value((Bind(clause) as ISymbolInitializerOperation)?.Value ?? throw Uses(UnboundCode, call));
        else
            throw Uses($"a default for '{parameter.Name}' that an attribute gives", call);
    }

    Code Refer(IOperation variable, Cell[] references)
    {
        var addresses = Array.ConvertAll(PlacesOf(variable), place => AddressOf(place, variable));
        return () =>
        {
            for (int index = 0; index < references.Length; index++)
                references[index].Target = addresses[index]();
            return 0;
        };
    }

    Code Invoke(Function callee, Cell[] arguments, Cell[]? result)
    {
        Code call = () => callee.Invoke(arguments);
        return result is null ? call : Sequence([call, () => Copy(callee.Result, result)()]);
    }

    Function Callee(IMethodSymbol target, Instances instances, Location use)
    {
        RequireCallable(target, use);
        var callee = linker.Find(target, instances);
        Callees.Add(callee);
        return callee.Function;
    }

    void RequireCallable(IMethodSymbol target, Location use)
    {
        if (FindObstacle(target, linker) is { } obstacle)
            throw Obstructed(target, obstacle, use);
    }

    DeclinedException Obstructed(IMethodSymbol target, string obstacle, Location use) =>
        Uses($"'{target.KnownName()}', which {obstacle}", use);
}
