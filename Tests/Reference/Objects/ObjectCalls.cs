using System.Reflection;

namespace PiisDsl.Tests.Reference.Objects;

/// <summary>A method of one member of a world, with its guard and its arguments.</summary>
internal sealed record ObjectCall(int Member, MethodInfo Method, MemberInfo? Guard, object?[] Arguments);

/// <summary>Lists the ways in which a method can be called in a world.</summary>
internal sealed class ObjectCalls(World world)
{
    /// <summary>Those that a choice without a range is tried with.</summary>
    static readonly int[] SomeIntegers = [-1, 0, 1, 2, 3];

    readonly NullabilityInfoContext nullability = new();

    /// <summary>Each combination of the arguments of the method's choice parameters.</summary>
    public IEnumerable<object?[]> Choices(MethodInfo method) =>
        Combinations(method.GetParameters().Where(IsChoice)
            .Select(parameter => Values(parameter.ParameterType, parameter.GetCustomAttribute<BetweenAttribute>())));

    /// <summary>One call for each way to fill the agent parameters.</summary>
    public IEnumerable<ObjectCall> With(int member, MethodInfo method, string? guard, object?[] choices)
    {
        var parameters = method.GetParameters();
        var condition = guard is null ? null : Members.Named(world.Components[member].Type, guard);
        foreach (object?[] agents in Combinations(parameters.Where(IsAgent).Select(parameter => Candidates(parameter, member))))
        {
            if (agents.OfType<object>().Distinct().Count() < agents.OfType<object>().Count())
                continue;
            var (chosen, named) = (new Queue<object?>(choices), new Queue<object?>(agents));
            var arguments = parameters.Select(parameter =>
                IsChoice(parameter) ? chosen.Dequeue()
                : IsAgent(parameter) ? named.Dequeue()
                : IsOthers(parameter) ? CreateOthers(parameter.ParameterType, member, agents)
                : world.Objects[^1]);
            yield return new ObjectCall(member, method, condition, [.. arguments]);
        }
    }

    static bool IsChoice(ParameterInfo parameter) => parameter.ParameterType.IsValueType;

    static bool IsOthers(ParameterInfo parameter) => parameter.ParameterType.Name == typeof(Others<>).Name;

    static bool IsAgent(ParameterInfo parameter) =>
        !IsChoice(parameter) && !IsOthers(parameter) && !ObjectModel.IsEnvironment(parameter.ParameterType);

    static IEnumerable<object?[]> Combinations(IEnumerable<IEnumerable<object?>> options) =>
        options.Aggregate(
            (IEnumerable<object?[]>)[[]],
            (earlier, values) => [.. earlier.SelectMany(_ => values, (before, value) => (object?[])[.. before, value])]);

    IEnumerable<object?> Values(Type type, BetweenAttribute? range) => type switch
    {
        { IsValueType: false } => world.Objects.Where(type.IsInstanceOfType),
        _ when Nullable.GetUnderlyingType(type) is { } plain => [null, .. Values(plain, range)],
        _ when type == typeof(bool) => [false, true],
        _ when type == typeof(int) && range is null => SomeIntegers.Cast<object>(),
        _ when type == typeof(int) => Enumerable.Range((int)range!.Min, (int)(range.Max - range.Min + 1)).Cast<object>(),
        { IsEnum: true } => Enum.GetValues(type).Cast<object>(),
        _ => Combinations(Members.FieldsOf(type).Select(field => Values(field, range)))
            .Select(values => Activator.CreateInstance(type, values)),
    };

    IEnumerable<object?> Values(StoredField field, BetweenAttribute? outer)
    {
        var values = Values(field.Info.FieldType, field.Range ?? outer);
        bool isAgentOrNull = !field.Info.FieldType.IsValueType && nullability.Create(field.Info).WriteState == NullabilityState.Nullable;
        return isAgentOrNull ? [null, .. values] : values;
    }

    IEnumerable<object> AgentsBut(int member, Type type) =>
        world.Objects.Take(world.Agents).Where((agent, index) => index != member && type.IsInstanceOfType(agent));

    IEnumerable<object?> Candidates(ParameterInfo parameter, int caller)
    {
        var agents = AgentsBut(caller, parameter.ParameterType);
        return nullability.Create(parameter).WriteState == NullabilityState.Nullable ? [null, .. agents] : agents;
    }

    object CreateOthers(Type type, int caller, object?[] named)
    {
        var agents = (System.Collections.IList)Activator.CreateInstance(typeof(List<>).MakeGenericType(type.GenericTypeArguments))!;
        foreach (object? agent in AgentsBut(caller, type.GenericTypeArguments[0]).Except(named))
            agents.Add(agent);
        return Activator.CreateInstance(type, BindingFlags.Instance | BindingFlags.NonPublic, null, [agents], null)!;
    }
}
