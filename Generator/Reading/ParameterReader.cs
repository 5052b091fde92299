using System.Globalization;
using static PiisDsl.Generator.Reading.ModelProblemKind;

namespace PiisDsl.Generator.Reading;

/// <summary>Sorts the parameters of a routine into the environment, choices, agents and others, and checks each.</summary>
internal static class ParameterReader
{
    /// <param name="answered">For a handler, the action whose ranges it need not repeat.</param>
    public static RoutineReading WithParameters(RoutineReading routine, IMethodSymbol? answered, ReadingContext context)
    {
        var offered = answered?.Parameters.Where(parameter => RoleOf(parameter, context) == ParameterRole.Choice).ToList();
        var parameters = new List<ParameterReading>();
        var cells = new List<(int Parameter, Member Cell, int Rank)>();
        foreach (var parameter in routine.Method.Parameters)
        {
            var role = RoleOf(parameter, context);
            if (!Check(parameter, role, routine.Shape, context))
                continue;

            var layout = role == ParameterRole.Agent ? AgentLayout(parameter)
                : role == ParameterRole.Choice ? ReadChoice(parameter, offered, context)
                : null;
            var own = layout is null ? ValueList<Member>.Empty : Flattening.OfChoice(parameter.Name, layout);
            if (role == ParameterRole.Choice && own.Any(cell => cell.Domain.IsReference)
                && FindReachComplaint(parameter, routine.Shape, context) is var (kind, complaint))
                context.Report(kind, parameter, complaint);

            // A call passes the values, then the agents in choices, and then the other agents.
            cells.AddRange(
                own.Select(cell => (parameters.Count, cell, !cell.Domain.IsReference ? 0 : role == ParameterRole.Choice ? 1 : 2)));
            parameters.Add(new ParameterReading(parameter, role, layout, []));
        }

        var passed = cells.OrderBy(cell => cell.Rank).ToList();
        var shape = routine.Shape with
        {
            Choices = passed.Where(each => each.Rank == 0).Select(each => each.Cell).ToValueList(),
            Agents = passed.Where(each => each.Rank > 0).Select(each => each.Cell).ToValueList(),
            ChosenAgents = passed.Count(each => each.Rank == 1),
            UsesOthers = parameters.Exists(parameter => parameter.Role == ParameterRole.Others),
        };
        CheckCombinations(shape, routine.Method, context);
        return routine with { Shape = shape, Parameters = [.. parameters.Select(WithArguments)] };

        ParameterReading WithArguments(ParameterReading parameter, int index) =>
            parameter with { Arguments = [.. cells.Where(each => each.Parameter == index).Select(each => passed.IndexOf(each))] };
    }

    static ScalarLayout AgentLayout(IParameterSymbol parameter) =>
        new(parameter.Type, References.DomainOf(parameter.Type, parameter.NullableAnnotation == NullableAnnotation.Annotated));

    static ParameterRole RoleOf(IParameterSymbol parameter, ReadingContext context) =>
        parameter.Type.IsEnvironment() ? ParameterRole.Environment
        : References.AgentsOf(parameter.Type) is not null ? ParameterRole.Others
        : References.MeansAgents(parameter.Type.WithoutNullable(), context) ? ParameterRole.Agent
        : ParameterRole.Choice;

    static Layout? ReadChoice(IParameterSymbol parameter, List<IParameterSymbol>? offered, ReadingContext context)
    {
        var source = offered?.ElementAtOrDefault(parameter.Ordinal);
        bool isAlike = parameter.Type.IsSameAs(source?.Type);
        return LayoutReader.OfChoice(parameter, name => Find(parameter, name) ?? (isAlike ? Find(source!, name) : null), context);
    }

    static AttributeData? Find(IParameterSymbol parameter, string attribute) => parameter.ContainingSymbol.SelfAndOverridden()
        .Select(level => ((IMethodSymbol)level).Parameters[parameter.Ordinal].FindAttribute(attribute))
        .FirstOrDefault(found => found is not null);

    static void CheckCombinations(Routine shape, IMethodSymbol method, ReadingContext context)
    {
        if (Choices.Count(shape.Choices.Where(choice => !choice.Domain.IsUnbounded).ToValueList()) <= Choices.Limit)
            return;
        string limit = Choices.Limit.ToString("N0", CultureInfo.InvariantCulture);
        context.Report(TooManyChoices, method, $"'{method.Name}' has over {limit} combinations of arguments; narrow their ranges");
    }

    static bool Check(IParameterSymbol parameter, ParameterRole role, Routine routine, ReadingContext context)
    {
        if (References.AgentsOf(parameter.Type) is { TypeKind: TypeKind.Error })
        {
            context.ReportIncomplete(parameter);
            return false;
        }

        var (kind, complaint) = role switch
        {
            ParameterRole.Environment when routine.Kind == RoutineKind.Initial && !context.Type.IsEnvironment() =>
                (BadInitial, "An agent starts before the environment does; move what needs both to the environment's [Initial]"),
            ParameterRole.Environment => (BadParameter, FindEnvironmentComplaint(parameter, context)),
            _ when parameter.RefKind != RefKind.None => (BadParameter, $"'{parameter.Name}' must be passed by value; remove its modifier"),
            ParameterRole.Choice => (BadParameter, null),
            _ => FindAgentsComplaint(parameter, routine, context),
        };
        if (complaint is not null)
            context.Report(kind, parameter, complaint);
        return complaint is null;
    }

    static (ModelProblemKind, string?) FindAgentsComplaint(IParameterSymbol parameter, Routine routine, ReadingContext context)
    {
        var agents = References.AgentsOf(parameter.Type) ?? parameter.Type.WithoutNullable();
        return FindReachComplaint(parameter, routine, context) ?? parameter switch
        {
            _ when !References.MeansAgents(agents, context) =>
                (BadReference, $"'{agents.ShortName()}' is neither a [Template] nor a base class of one, so it has no agents"),
            _ when Find(parameter, Attributes.Between) is not null => (BadRange, "[Between] is for integers, not for agents; remove it"),
            _ => (BadReference, References.FindObstacle(agents, context)),
        };
    }

    /// <summary>Why a routine may not take a parameter that brings in other agents.</summary>
    static (ModelProblemKind, string)? FindReachComplaint(ISymbol parameter, Routine routine, ReadingContext context) => routine switch
    {
        { Kind: RoutineKind.Sync } =>
            (BadParameter, $"A sync action runs in all agents, so it cannot reach others; remove '{parameter.Name}', or use [Async]"),
        { IsHandler: true } =>
            (BadParameter, $"A handler changes its own agent alone; remove '{parameter.Name}', or let the action make the change"),
        { Kind: RoutineKind.Initial } when !context.Type.IsEnvironment() =>
            (BadInitial, $"Each agent starts by itself; remove '{parameter.Name}', and link agents in the environment's [Initial]"),
        _ => null,
    };

    static string? FindEnvironmentComplaint(IParameterSymbol parameter, ReadingContext context)
    {
        string name = parameter.Type.Name;
        var earlier = ((IMethodSymbol)parameter.ContainingSymbol).Parameters.Take(parameter.Ordinal);
        return parameter switch
        {
            _ when context.Type.IsEnvironment() => "An action of the environment reaches it through 'this'; remove this parameter",
            _ when earlier.Any(other => other.Type.IsSameAs(parameter.Type)) => $"There is only one '{name}'; remove this second parameter",
            { Type.IsValueType: true, RefKind: RefKind.None or RefKind.Out } =>
                $"Changes to a copy of the struct '{name}' would be lost; take it as 'ref {name}', or as 'in {name}' to read it",
            { Type.IsReferenceType: true, RefKind: not RefKind.None } => $"The class '{name}' must be passed by value; remove the modifier",
            _ => null,
        };
    }
}
