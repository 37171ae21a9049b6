namespace PcgEdge.VirtualFirmware;

/// <summary>What the declared device APIs do their work through. Each member stands for one native call.</summary>
internal interface IHardware
{
    long ReadClockUs();

    void Sleep(int milliseconds);

    void OpenAdcChannel(int channel);

    int Convert(int channel);

    void OpenPin(int pin, int mode);

    bool ReadPin(int pin);

    void TogglePin(int pin);

    void SetPinFunction(int pin, int function);

    void OpenPort(string name, int baudRate);

    int CountReceived();

    int Read(byte[] buffer, int offset, int count);

    void Write(byte[] buffer, int offset, int count);

    /// <summary>No native call: it tells a board that cannot count instructions that the core has had a tick.</summary>
    void NoteCoreTick();
}
