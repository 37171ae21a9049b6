namespace PcgEdge.Training;

/// <summary>A step that the program offers under its name.</summary>
internal interface ITrainingStep
{
    string Name { get; }

    /// <summary>The arguments and what the step does, on one line.</summary>
    string Usage { get; }

    void Run(string[] args);
}
