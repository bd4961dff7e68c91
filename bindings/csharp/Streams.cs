// SPDX-License-Identifier: MIT OR Apache-2.0

using System;
using System.IO;
using System.Runtime.InteropServices;

namespace Annokit
{
    /// <summary>Is told how many pages are done, and of how many. It returns false to cancel.</summary>
    public delegate bool Progress(int done, int total);

    /// <summary>Runs .NET code for the library. No exception may pass through native code, so one is kept for later.</summary>
    sealed class Callbacks
    {
        Exception thrown;

        /// <summary>Gives what was thrown since this was last called, if anything was.</summary>
        public Exception TakeException()
        {
            return System.Threading.Interlocked.Exchange(ref thrown, null);
        }

        public ReadCallback Reading(Stream stream)
        {
            return (context, offset, buffer, size) => Run(() =>
            {
                var bytes = new byte[size];
                stream.Position = (long)offset;
                for (int filled = 0, got; filled < bytes.Length; filled += got)
                {
                    got = stream.Read(bytes, filled, bytes.Length - filled);
                    if (got == 0) throw new EndOfStreamException();
                }
                Marshal.Copy(bytes, 0, buffer, bytes.Length);
                return true;
            });
        }

        public WriteCallback Writing(Stream stream)
        {
            return (context, data, size) => Run(() =>
            {
                var bytes = new byte[size];
                Marshal.Copy(data, bytes, 0, bytes.Length);
                stream.Write(bytes, 0, bytes.Length);
                return true;
            });
        }

        public ProgressCallback Telling(Progress progress)
        {
            if (progress == null) return null;
            return (context, done, total) => Run(() => progress((int)done, (int)total));
        }

        int Run(Func<bool> body)
        {
            try
            {
                return body() ? 0 : 1;
            }
            catch (Exception exception)
            {
                thrown = exception;
                return 1;
            }
        }
    }
}
