namespace PiisDsl;

/// <summary>
/// As a parameter of an action: every agent of a template but the caller and the action's agent parameters. They come in no order, so a
/// test runs on all of them even once the answer is known.
/// </summary>
/// <typeparam name="T">The template.</typeparam>
public sealed class Others<T>
    where T : class
{
    readonly List<T> agents;

    internal Others(List<T> agents) => this.agents = agents;

    /// <summary>Whether every one of them passes a test, which must change nothing.</summary>
    public bool All(Func<T, bool> test) => Count(test) == agents.Count;

    /// <summary>Whether some one of them passes a test, which must change nothing.</summary>
    public bool Any(Func<T, bool> test) => Count(test) > 0;

    /// <summary>How many of them there are.</summary>
    public int Count() => agents.Count;

    /// <summary>How many of them pass a test, which must change nothing.</summary>
    public int Count(Func<T, bool> test) => agents.Count(test);

    /// <summary>Changes each of them. The change writes only its argument, and follows no reference.</summary>
    public void ForEach(Action<T> change) => agents.ForEach(change);
}
