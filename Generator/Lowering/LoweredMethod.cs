using PiisDsl.Language.Programs;

namespace PiisDsl.Generator.Lowering;

/// <summary>The arrays, queues or objects of one type within a member of a component, or within a local.</summary>
/// <param name="IsCallers">They belong to whoever takes the step.</param>
internal sealed record Part(Start Whole, ITypeSymbol Type, bool IsCallers)
{
    public bool MayBe(Part other) => Whole == other.Whole && Type.IsSameAs(other.Type);
}

/// <summary>What translation makes of a method for one signature, and all that the later stages need to know of it.</summary>
/// <param name="id">Its index among the procedures of the linker.</param>
internal sealed class LoweredMethod(Signature signature, int id)
{
    /// <summary>That of an entry, which nothing calls.</summary>
    public const int NoId = -1;

    public Signature Signature => signature;

    public int Id => id;

    public bool IsEntry => id == NoId;

    public ISymbol Member => signature.Member;

    public IMethodSymbol? Method => signature.Member as IMethodSymbol;

    public TypeArguments Types => signature.Types;

    /// <summary>The member that messages name. A lambda goes by the one that it is written in.</summary>
    public ISymbol Subject => Method is { MethodKind: MethodKind.AnonymousFunction } ? signature.Enclosing!.Owner.Subject : Member;

    public bool IsAwaited => !IsEntry && Method?.ReturnType.IsTask() == true;

    /// <summary>One more than that of the methods whose locals or lambdas its signature has.</summary>
    public int Generation { get; init; } = 1;

    /// <summary>Holds a returned struct until the next call.</summary>
    public Storage? Result { get; set; }

    /// <summary>Null until the method is translated, and if that fails.</summary>
    public Code? Body { get; set; }

    public DeclinedException? Failure { get; set; }

    public List<int> Parameters { get; } = [];

    public List<RegisterGroup> Locals { get; } = [];

    public List<LoweredMethod> Callees { get; } = [];

    /// <summary>The code of its <c>finally</c> blocks.</summary>
    public List<Code> Cleanups { get; } = [];

    /// <summary>What is left to check once every callee is lowered.</summary>
    public List<(Func<bool> Holds, DeclinedException Otherwise)> Conditions { get; } = [];

    /// <summary>What is left to change in its body at that point.</summary>
    public List<Func<Code, Code>> Revisions { get; } = [];

    /// <summary>The registers that say whose queue has spilled, of those that it reads. A step starts with them null.</summary>
    public HashSet<int> SpillHolders { get; } = [];

    /// <summary>What it overwrites with a new array, queue or object.</summary>
    public HashSet<Part> Replaced { get; } = [];

    /// <summary>What it holds while other steps run, each with the complaint if one replaces it.</summary>
    public Dictionary<Part, DeclinedException> HeldAcrossAwaits { get; } = [];

    /// <summary>The code that gives the parameters their values, where the body takes the place of a call.</summary>
    public IEnumerable<Code> Take(Invoke call) =>
        Parameters.Zip(call.Arguments, (register, value) => new Store(new Register(register), value));
}
