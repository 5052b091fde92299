namespace PiisDsl.Benchmarks.Kernel;

internal interface IKernel<T>
{
    T True { get; }

    T Variable(int index);

    T Not(T function);

    T And(T left, T right);

    T Or(T left, T right);

    /// <summary>The successors of a set. Even variables are the current state, odd ones the next.</summary>
    T Image(T set, T relation);

    /// <summary>The satisfying assignments of all variables.</summary>
    double Count(T function);

    /// <summary>Says that nothing else is needed any more, for a kernel that is not told so by the language's runtime.</summary>
    void KeepOnly(params ReadOnlySpan<T> functions);
}
