using System.ComponentModel;
using System.Diagnostics;
using System.Reflection;
using PiisDsl.Drivers;
using PiisDsl.Execution;
using PiisDsl.Language.Drivers;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Proofs;
using PiisDsl.Reports;
using PiisDsl.Running;

namespace PiisDsl.CompilerServices;

/// <summary>For generated code. Lets the runtime find a driver's definition from its type.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
public abstract class DriverDefinitionAttribute(Type driver) : Attribute
{
    internal Type Driver => driver;

    /// <summary>Lists the driver's members.</summary>
    public abstract DriverDefinition Define();
}

/// <summary>For generated code. Lists the public members of a driver. Values travel as they do in a <see cref="Machine"/>.</summary>
/// <param name="model">The model that the attribute names.</param>
/// <param name="create">Makes a new driver.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class DriverDefinition(Model model, Func<object> create)
{
    const int DefaultAgents = 3;

    // A failure is waited for once, and again when it is confirmed, with a pause at each call that may still be at work.
    const int MostWaits = 10;

    static readonly TimeSpan TimeBesidePatience = TimeSpan.FromMinutes(1);

    readonly List<DriverMember> members = [];
    readonly List<MemberCode> code = [];
    Type type = null!;

    /// <summary>Adds a member.</summary>
    /// <param name="result">"Void", "Value", "Task", "TaskOfBool" or "Unusable".</param>
    /// <param name="call">Gives null, a bool or a task. It is null unless the member could be an action.</param>
    /// <param name="name">The member's name.</param>
    /// <param name="isMethod">It is no property or field.</param>
    public DriverDefinition Member(string name, bool isMethod, string result, Func<object, long?[], object?>? call)
    {
        members.Add(new DriverMember(name, isMethod, Enum.Parse<DriverResult>(result)));
        code.Add(new MemberCode(call, []));
        return this;
    }

    /// <summary>Adds a parameter, or a part of one, to the member that was added last.</summary>
    public DriverDefinition Parameter(string name, ValueSet type)
    {
        members[^1] = members[^1] with { Parameters = new([.. members[^1].Parameters, new Member(name, type.Domain)]) };
        return this;
    }

    /// <summary>Adds the value of the member that was added last, or a part of it.</summary>
    public DriverDefinition Value(string path, ValueSet type, Func<object, long?[], long?> read)
    {
        members[^1] = members[^1] with { Values = new([.. members[^1].Values, new Member(path, type.Domain)]) };
        code[^1].Readers.Add(read);
        return this;
    }

    /// <summary>What a driver with compile-time errors throws, if they were suppressed.</summary>
    public static Exception Broken(string error) => new ModelException(error);

    internal static DriverDefinition Of(Type driver)
    {
        var generated = driver.Assembly.GetCustomAttributes<DriverDefinitionAttribute>().FirstOrDefault(found => found.Driver == driver);
        var definition = generated?.Define() ?? throw new ArgumentException(
            $"{driver.Name} is no driver. It needs a [Driver] attribute of its own, in a C# project on which PiisDsl's generator runs.");
        definition.type = driver;
        return definition;
    }

    /// <summary>The check waits for the thread pool, so it must not take one of its threads.</summary>
    internal Task<DriverReport> CheckAsync(VerifyOptions? options) =>
        Task.Factory.StartNew(() => Check(options), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    static VerifyOptions WithTimeFor(BoundDriver driver, VerifyOptions? options) => new()
    {
        CancellationToken = options?.CancellationToken ?? default,
        Progress = options?.Progress,
        MemoryLimitMegabytes = options?.MemoryLimitMegabytes,
        TimeLimit = options?.TimeLimit ?? (Debugger.IsAttached ? null : TimeBesidePatience + (MostWaits * driver.Patience)),
    };

    DriverReport Check(VerifyOptions? options)
    {
        var binding = new DriverBinder(model.TransitionSystem, members, declaredOrder: _ => null).Bind();
        if (binding.Misfits.Count > 0)
            throw Broken($"{type.Name} does not fit {model}. {string.Join(" ", binding.Misfits.Select(misfit => $"{misfit.Message}."))}");

        var driver = new BoundDriver(type.Name, type.GetCustomAttribute<DriverAttribute>()!, create, members, code, binding);
        var shape = model.TransitionSystem.Shape;
        int[] smallest = Cutoff.OneOfEach(shape);
        int usual = Math.Max(Sizes.Total(smallest), Sizes.AreFixed(shape) ? 0 : DefaultAgents);
        int agents = SizeArguments.CheckTotal(driver.Options.Agents == 0 ? usual : driver.Options.Agents, smallest, shape);
        List<int[]> systems = [.. Sizes.Splits(shape, smallest, agents)];
        var supervisor = new Supervisor(WithTimeFor(driver, options));
        try
        {
            var behaviour = OpenRanges.Close(model.Behaviour, model.DeadlockFree.Goal, agents);
            var checks = ActiveModel.Run(
                behaviour, supervisor, model.StateBits(agents), active => DriverCheck.Run(active, driver, systems));
            return new DriverReport(driver, model.TransitionSystem, agents, checks, supervisor.Elapsed);
        }
        catch (LimitException limit)
        {
            // The checks report the limits that they notice, so the model's own code has not returned.
            throw Broken(limit.Message);
        }
        catch (Exception exception) when (ErrorText.Translate(exception) is { } translated)
        {
            throw translated;
        }
    }
}
